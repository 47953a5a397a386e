#include "dense_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "gaps.hpp"

namespace crane_properties {
namespace {

// Of a limit, or of the longest rope for lengths.
constexpr double kTolerance = 1e-6;

// A value with its first two derivatives in time.
struct Signal {
  double value, rate, bend;
};
Signal operator+(const Signal &a, const Signal &b) {
  return {a.value + b.value, a.rate + b.rate, a.bend + b.bend};
}
Signal operator*(const Signal &a, const Signal &b) {
  return {a.value * b.value, a.rate * b.value + a.value * b.rate,
          a.bend * b.value + 2 * a.rate * b.rate + a.value * b.bend};
}
Signal operator/(const Signal &a, const Signal &b) {
  const double value = a.value / b.value;
  const double rate = (a.rate - value * b.rate) / b.value;
  return {value, rate, (a.bend - 2 * rate * b.rate - value * b.bend) / b.value};
}
Signal root_of(const Signal &a) {
  const double value = std::sqrt(a.value);
  const double rate = a.rate / (2 * value);
  return {value, rate, (a.bend / 2 - rate * rate) / value};
}

struct CraneState {
  std::array<Signal, 3> drives;
  Point forces;
  Point pull;  // of the rope, per kilogram
};

CraneState crane_state_at(const crane_config &crane, const Motion &motion) {
  const auto signal = [&](int order, int axis) {
    return Signal{motion[order][axis], motion[order + 1][axis], motion[order + 2][axis]};
  };
  const auto pull_along = [&](int axis) {
    return signal(2, axis) + Signal{crane.payload_damping, 0, 0} * signal(1, axis) +
           Signal{pull_of(crane)[axis], 0, 0};
  };
  const Signal x = pull_along(0), y = pull_along(1), z = pull_along(2);
  const Signal reach = Signal{crane.rail_height - motion[0][2], -motion[1][2], -motion[2][2]} / z;
  const Signal pull = root_of(x * x + y * y + z * z);
  const Signal bridge = signal(0, 0) + reach * x, trolley = signal(0, 1) + reach * y;
  const Signal hoist = reach * pull;
  return {{bridge, trolley, hoist},
          {crane.bridge_mass * bridge.bend + crane.payload_mass * x.value,
           crane.trolley_mass * trolley.bend + crane.payload_mass * y.value,
           crane.payload_mass * pull.value - crane.hoist_mass * hoist.bend},
          {x.value, y.value, z.value}};
}

double length_tolerance(const crane_config &crane) { return kTolerance * crane.hoist_range[1]; }

crane_config less_reserve(crane_config crane) {
  for (double *limit :
       {&crane.bridge_max_speed, &crane.trolley_max_speed, &crane.hoist_max_speed,
        &crane.bridge_max_acceleration, &crane.trolley_max_acceleration,
        &crane.hoist_max_acceleration, &crane.bridge_max_force, &crane.trolley_max_force}) {
    *limit *= 1 - crane.reserve;
  }
  const double weight = crane.payload_mass * crane.gravity;
  for (double *limit : {&crane.hoist_min_force, &crane.hoist_max_force}) {
    *limit = weight + (1 - crane.reserve) * (*limit - weight);
  }
  return crane;
}

struct Peaks {
  Point speeds;
  std::array<double, 2> sway;
};

Peaks limits_of(const crane_config &crane) {
  return {{crane.bridge_max_speed, crane.trolley_max_speed, crane.hoist_max_speed},
          {crane.max_sway, crane.max_sway}};
}

// What a recovery from this start may reach, as docs/guarantee.md has it.
Peaks recovery_bounds(const crane_config &crane, const Motion &start) {
  const CraneState state = crane_state_at(crane, start);
  const double drop = std::max(crane.rail_height - start[0][2], crane.hoist_range[0]);
  const Point rest = pull_of(crane);
  const double gravity = rest[2], weight = crane.payload_mass * gravity;
  const double time = std::sqrt(drop / gravity), damping = crane.payload_damping;
  const double spare_force =
      std::min(crane.hoist_max_force - weight, weight - crane.hoist_min_force);
  Point swing{};
  swing[2] = std::min({std::hypot(start[2][2], time * start[3][2]), crane.hoist_max_speed / time,
                       crane.hoist_max_acceleration,
                       spare_force / (crane.hoist_mass + crane.payload_mass), gravity / 2});
  std::array<double, 2> free_slope{};
  for (int axis = 0; axis < 2; ++axis) {
    const double lean = rest[axis] / gravity;
    const auto own = [&](int order) { return start[order][axis] - lean * start[order][2]; };
    swing[axis] = std::hypot(own(2), time * own(3));
    swing[2] += swing[axis] * (swing[axis] / (2 * gravity) + std::abs(lean));
    const double rate = own(3) + damping * own(2);
    const double drag = damping * (own(1) + time * time * rate);
    free_slope[axis] =
        (std::abs(rest[axis] + drag) + std::hypot(own(2) + damping * own(1) - drag, time * rate)) /
        gravity;
  }
  Peaks peaks = limits_of(crane);
  for (int axis = 0; axis < 3; ++axis) {
    const double speed = std::max(peaks.speeds[axis], std::abs(state.drives[axis].rate));
    peaks.speeds[axis] = 1.25 * (speed + swing[axis] * time);
  }
  for (int axis = 0; axis < 2; ++axis) {
    const double slope = std::max(
        {std::tan(crane.max_sway), std::abs(state.pull[axis] / state.pull[2]), free_slope[axis]});
    peaks.sway[axis] = std::atan(1.25 * slope);
  }
  return peaks;
}

std::string limit_fault(const crane_config &crane, const CraneState &state, const Peaks &peaks) {
  std::string fault;
  const auto within = [&](const char *name, double value, double low, double high, double slack) {
    if (value >= low - slack && value <= high + slack) return;
    fault = fmt::format("{} is {:.10g}, outside [{:.10g}, {:.10g}]", name, value, low, high);
  };
  const auto below = [&](const char *name, double value, double most) {
    within(name, value, -most, most, kTolerance * most);
  };
  const auto &[bridge, trolley, hoist] = state.drives;
  const double slack = length_tolerance(crane);
  within("bridge", bridge.value, crane.bridge_range[0], crane.bridge_range[1], slack);
  within("trolley", trolley.value, crane.trolley_range[0], crane.trolley_range[1], slack);
  const bool is_fixed = crane.hoist_range[0] == crane.hoist_range[1];
  within("hoist", hoist.value, crane.hoist_range[0], crane.hoist_range[1],
         is_fixed ? 1e-4 * crane.hoist_range[1] : slack);
  below("bridge acceleration", bridge.bend, crane.bridge_max_acceleration);
  below("trolley acceleration", trolley.bend, crane.trolley_max_acceleration);
  below("hoist acceleration", hoist.bend, crane.hoist_max_acceleration);
  below("bridge force", state.forces[0], crane.bridge_max_force);
  below("trolley force", state.forces[1], crane.trolley_max_force);
  within("hoist force", state.forces[2], crane.hoist_min_force, crane.hoist_max_force,
         kTolerance * crane.payload_mass * crane.gravity);
  within("the rope's lift", state.pull[2], 0, INFINITY, 0);
  below("bridge speed", bridge.rate, peaks.speeds[0]);
  below("trolley speed", trolley.rate, peaks.speeds[1]);
  below("hoist speed", hoist.rate, peaks.speeds[2]);
  below("beta", std::atan(state.pull[0] / state.pull[2]), peaks.sway[0]);
  below("alpha", std::atan(state.pull[1] / state.pull[2]), peaks.sway[1]);
  return fault;
}

std::string joint_fault(const crane_config &crane, const char *name, const Motion &a,
                        const Motion &b) {
  double slack = length_tolerance(crane);
  for (int order = 0; order < 4; ++order) {
    const double jump = distance(a[order], b[order]);
    if (!(jump <= slack))
      return fmt::format("derivative {} is {:.3g} off at {}", order, jump, name);
    slack *= std::sqrt(crane.gravity / crane.hoist_range[0]);
  }
  return {};
}

std::string continuity_fault(const crane_config &crane, const Demand &demand,
                             const Pieces &pieces) {
  if (pieces.empty()) return "there are no pieces";
  Motion reached = demand.start;
  for (const crane_piece &piece : pieces) {
    if (!(piece.duration >= 0 && std::isfinite(piece.duration))) return "a duration is invalid";
    const char *name = &piece == pieces.data() ? "the start" : "a joint";
    std::string fault = joint_fault(crane, name, reached, motion_at(piece, 0));
    if (!fault.empty()) return fault;
    reached = motion_at(piece, piece.duration);
  }
  return joint_fault(crane, "the end", reached, demand.target.value_or(at_rest(reached[0])));
}

// Follows one obstacle along the samples, and measures again once its last gap may be used up.
class Lookout {
 public:
  Lookout(const crane_config &crane, const crane_obstacle &obstacle, const Demand &demand)
      : crane_(crane), obstacle_(obstacle), demand_(demand) {}

  std::string fault_at(const Point &payload, const Point &pivot, double moved, double time) {
    payload_room_ -= moved;
    rope_room_ -= moved;
    const bool is_payload_near = payload_room_ <= 0, is_rope_near = rope_room_ <= 0;
    if (!is_payload_near && !is_rope_near) return {};
    if (is_payload_near) payload_room_ = payload_gap(crane_, obstacle_, payload) - crane_.clearance;
    if (is_rope_near) rope_room_ = rope_gap(obstacle_, payload, pivot) - crane_.clearance;
    const double shortfall = -std::min(payload_room_, rope_room_) - easing_at(payload, time);
    if (shortfall <= length_tolerance(crane_)) return {};
    return fmt::format("the {} is {:.3g} m too close",
                       payload_room_ < rope_room_ ? "payload" : "rope", shortfall);
  }

 private:
  [[nodiscard]] double easing_at(const Point &payload, double time) const {
    const double clearance = crane_.clearance;
    double required = clearance;
    const auto ease = [&](const Motion &end, bool is_a_start) {
      const double gap = std::clamp(gap_of(crane_, obstacle_, end), 0.0, clearance);
      if (distance(payload, {end[0][0], end[0][1], payload[2]}) <= 2 * clearance) {
        required = std::min(required, gap);
      }
      // The last instant of a stop may belong to its escape, but for the rounding of a sum.
      if (is_a_start && time < demand_.clearance_holds_from * (1 + 1e-9)) {
        required = std::min(required, gap / 2);
      }
    };
    if (std::min(payload_room_, rope_room_) >= 0) return 0;
    ease(demand_.start, true);
    if (demand_.target) ease(*demand_.target, false);
    for (const Motion &end : demand_.earlier_ends) ease(end, true);
    return clearance - required;
  }

  const crane_config &crane_;
  const crane_obstacle &obstacle_;
  const Demand &demand_;
  double payload_room_ = 0;
  double rope_room_ = 0;
};

}  // namespace

double gap_of(const crane_config &crane, const crane_obstacle &obstacle, const Motion &motion) {
  const CraneState state = crane_state_at(crane, motion);
  const Point pivot = {state.drives[0].value, state.drives[1].value, crane.rail_height};
  return std::min(payload_gap(crane, obstacle, motion[0]), rope_gap(obstacle, motion[0], pivot));
}

std::string fault_of(const crane_config &crane, const std::vector<crane_obstacle> &obstacles,
                     const Demand &demand, const Pieces &pieces, int samples) {
  if (std::string fault = continuity_fault(crane, demand, pieces); !fault.empty()) return fault;
  std::vector<Lookout> lookouts;
  lookouts.reserve(obstacles.size());
  for (const crane_obstacle &obstacle : obstacles) lookouts.emplace_back(crane, obstacle, demand);

  const double duration = duration_of(pieces);
  const crane_config usable = less_reserve(crane);
  const Peaks limits = limits_of(usable), recovery = recovery_bounds(usable, demand.start);
  double began = 0;
  Point last_payload{}, last_pivot{};
  for (const crane_piece &piece : pieces) {
    const int steps =
        16 + (duration > 0 ? static_cast<int>(samples * piece.duration / duration) : 0);
    for (int step = 0; step <= steps; ++step) {
      const double time = piece.duration * step / steps;
      const Motion motion = motion_at(piece, time);
      const CraneState state = crane_state_at(crane, motion);
      std::string fault =
          limit_fault(usable, state, began + time < demand.limits_hold_from ? recovery : limits);
      const Point pivot = {state.drives[0].value, state.drives[1].value, crane.rail_height};
      const double moved = std::max(distance(motion[0], last_payload), distance(pivot, last_pivot));
      for (std::size_t i = 0; i < lookouts.size() && fault.empty(); ++i) {
        fault = lookouts[i].fault_at(motion[0], pivot, moved, began + time);
        if (!fault.empty()) fault += fmt::format(" to obstacle {}", i);
      }
      if (!fault.empty()) return fmt::format("at {:.6g} s {}", began + time, fault);
      last_payload = motion[0];
      last_pivot = pivot;
    }
    began += piece.duration;
  }
  return {};
}

double cost_of(double snap_weight, const Pieces &pieces) {
  // Gauss and Legendre's four points are exact for squared snap, which has degree 6.
  constexpr double kRule[2][2] = {{0.3399810435848563, 0.6521451548625461},
                                  {0.8611363115940526, 0.3478548451374538}};
  double effort = 0;
  for (const crane_piece &piece : pieces) {
    const double half = piece.duration / 2;
    for (const auto &[node, weight] : kRule) {
      for (const double time : {half * (1 - node), half * (1 + node)}) {
        effort += half * weight * std::pow(distance(motion_at(piece, time)[4], {}), 2);
      }
    }
  }
  return duration_of(pieces) + snap_weight / 2 * effort;
}

}  // namespace crane_properties
