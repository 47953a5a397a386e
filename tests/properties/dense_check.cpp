#include "dense_check.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace crane_properties {
namespace {

// Of a limit, or of the longest rope for lengths.
constexpr double kTolerance = 1e-6;

double length_tolerance(const crane_config &crane) { return kTolerance * crane.hoist_range[1]; }

// A slewing crane's sway is one angle, which is held to the first of the two.
struct Peaks {
  Point speeds;
  std::array<double, 2> sway;
};

Peaks limits_of(const crane_config &crane) {
  const Drives drives = drives_of(crane);
  return {{drives[0].speed, drives[1].speed, drives[2].speed}, {crane.max_sway, crane.max_sway}};
}

// What a recovery from this start may reach, as docs/guarantee.md has it.
Peaks recovery_bounds(const crane_config &crane, const Motion &start) {
  const CraneState state = crane_state_at(crane, start);
  const Drive hoist = drives_of(crane)[CRANE_HOIST];
  crane_config in_still_air = crane;
  std::ranges::fill(in_still_air.wind_force, 0);
  const double drop = std::max(resting_drives(in_still_air, start[0])[CRANE_HOIST], hoist.lowest);
  const Point rest = pull_of(crane);
  const double gravity = rest[2], weight = crane.payload_mass * gravity;
  const double time = std::sqrt(drop / gravity), damping = crane.payload_damping;
  const double spare_force = std::min(hoist.most_force - weight, weight - hoist.least_force);
  const double bounce =
      std::min({std::hypot(start[2][2], time * start[3][2]), hoist.speed / time, hoist.acceleration,
                spare_force / (crane.hoist_mass + crane.payload_mass), gravity / 2});
  Point swing = {0, 0, bounce};
  Point free_pull = {0, 0, gravity};
  for (int axis = 0; axis < 2; ++axis) {
    const double lean = rest[axis] / gravity;
    const auto own = [&](int order) { return start[order][axis] - lean * start[order][2]; };
    swing[axis] = std::hypot(own(2), time * own(3));
    swing[2] += swing[axis] * (swing[axis] / (2 * gravity) + std::abs(lean));
    const double rate = own(3) + damping * own(2);
    const double drag = damping * (own(1) + time * time * rate);
    free_pull[axis] =
        std::abs(rest[axis] + drag) + std::hypot(own(2) + damping * own(1) - drag, time * rate);
  }
  if (slews(crane)) {
    // Either drive may have to catch all of the swing, and a boom lifts the load as it does.
    const Point drives = {0, state.drives[1].value, 0};
    const Point reaching = drive_direction(crane, drives, 1);
    const double level = std::hypot(swing[0], swing[1]), outwards = std::abs(reaching[0]);
    const double grade = slopes_of(crane, rest)[0] + reaching[2] / outwards;
    swing = {level / radius_at(crane, drives[1]), level / outwards,
             bounce + level * (level / (2 * gravity) + grade)};
  }
  Peaks peaks = limits_of(crane);
  for (int axis = 0; axis < 3; ++axis) {
    const double speed = std::max(peaks.speeds[axis], std::abs(state.drives[axis].rate));
    peaks.speeds[axis] = 1.25 * (speed + swing[axis] * time);
  }
  for (int axis = 0; axis < 2; ++axis) {
    const double slope = std::max({std::tan(crane.max_sway), slopes_of(crane, state.pull)[axis],
                                   slopes_of(crane, free_pull)[axis]});
    peaks.sway[axis] = std::atan(1.25 * slope);
  }
  return peaks;
}

class LimitJudge {
 public:
  LimitJudge(const crane_config &crane, const Demand &demand)
      : crane_(crane),
        drives_(drives_of(crane)),
        levers_(longest_levers(crane)),
        limits_(limits_of(crane)),
        recovery_(recovery_bounds(crane, demand.start)),
        limits_hold_from_(demand.limits_hold_from) {}

  // A slew must be in its turn.
  void judge(const CraneState &state, double time) {
    time_ = time;
    const Peaks &peaks = time < limits_hold_from_ ? recovery_ : limits_;
    const double slack = length_tolerance(crane_), weight = crane_.payload_mass * crane_.gravity;
    within("the rope's", "lift", state.pull[2], 0, INFINITY, 0);
    for (int i = 0; i < 3; ++i) {
      const Drive &drive = drives_[i];
      const bool is_hoist = i == CRANE_HOIST, is_fixed = is_hoist && drive.lowest == drive.highest;
      within(drive.name, "position", state.drives[i].value, drive.lowest, drive.highest,
             is_fixed ? 1e-4 * drive.highest : slack / levers_[i]);
      below(drive.name, "speed", state.drives[i].rate, peaks.speeds[i]);
      below(drive.name, "acceleration", state.drives[i].bend, drive.acceleration);
      within(drive.name, "force", state.forces[i], drive.least_force, drive.most_force,
             kTolerance * (is_hoist ? weight : drive.most_force));
    }
    const std::array<double, 2> slopes = slopes_of(crane_, state.pull);
    below("sway", slews(crane_) ? "angle" : "beta", std::atan(slopes[0]), peaks.sway[0]);
    below("sway", "alpha", std::atan(slopes[1]), peaks.sway[1]);
    if (crane_.load_chart_rows == 0) return;
    const double radius = std::hypot(state.top[0], state.top[1]);
    below("the charted", "load", crane_.payload_mass,
          std::max(rated_load(crane_, radius - slack), rated_load(crane_, radius + slack)));
  }

  [[nodiscard]] const std::string &first_fault() const { return fault_; }

 private:
  void within(const char *owner, const char *name, double value, double low, double high,
              double slack) {
    if ((value >= low - slack && value <= high + slack) || !fault_.empty()) return;
    fault_ = fmt::format("at {:.6g} s {} {} is {:.10g}, outside [{:.10g}, {:.10g}]", time_, owner,
                         name, value, low, high);
  }
  void below(const char *owner, const char *name, double value, double most) {
    within(owner, name, value, -most, most, kTolerance * most);
  }

  const crane_config &crane_;
  Drives drives_;
  Point levers_;
  Peaks limits_;
  Peaks recovery_;
  double limits_hold_from_;
  double time_ = 0;
  std::string fault_;
};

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

// The clearance, or what an easing or an escape leaves of it.
double required_gap(const crane_config &crane, const Demand &demand, const Pair &pair,
                    const Pose &pose) {
  const double clearance = crane.clearance;
  const bool is_of_load = pair.verdict != CRANE_VERDICT_PART_HIT;
  Pairs alike = {pair};
  if (is_of_load) {
    alike = pair.part != 0 ? pairs_with_part(crane, pair.part)
                           : pairs_with_obstacle(crane, *pair.obstacle);
    std::erase_if(alike, [](const Pair &other) { return other.verdict == CRANE_VERDICT_PART_HIT; });
  }
  double required = clearance;
  const auto ease = [&](const Motion &end, bool is_a_start) {
    // The last instant of a stop may belong to its escape, but for the rounding of a sum.
    const bool escapes = is_a_start && pose.time < demand.clearance_holds_from * (1 + 1e-9);
    const bool is_near =
        distance(pose.payload, {end[0][0], end[0][1], pose.payload[2]}) <= 2 * clearance;
    // A part's zone may span the crane's reach. A target eases no pair with a part.
    if (!escapes && !((is_near || !is_of_load) && (is_a_start || pair.part == 0))) return;
    const double gap = std::max(0.0, least_gap(crane, alike, {pose_at(crane, end)}, clearance));
    required = std::min(required, escapes ? gap / 2 : gap);
  };
  ease(demand.start, true);
  if (demand.target) ease(*demand.target, false);
  for (const Motion &end : demand.earlier_ends) ease(end, true);
  return required;
}

std::string clearance_fault(const crane_config &crane, const Obstacles &obstacles,
                            const Demand &demand, const Poses &poses) {
  const double slack = length_tolerance(crane);
  std::string fault;
  for (const Pair &pair : all_pairs(crane, obstacles)) {
    scan_gaps(crane, pair, poses, [&](const Pose &pose, double gap) {
      if (gap >= crane.clearance - slack) return crane.clearance - slack;
      const double shortfall = required_gap(crane, demand, pair, pose) - gap;
      if (shortfall <= slack) return crane.clearance;
      fault = fmt::format("at {:.6g} s {} are {:.3g} m too close", pose.time,
                          name_of(pair, obstacles), shortfall);
      return -HUGE_VAL;
    });
    if (!fault.empty()) break;
  }
  return fault;
}

}  // namespace

std::string fault_of(const crane_config &crane, const Obstacles &obstacles, const Demand &demand,
                     const Pieces &pieces, int samples) {
  if (std::string fault = continuity_fault(crane, demand, pieces); !fault.empty()) return fault;
  LimitJudge limits(crane, demand);
  Poses poses;
  double slew = demand.slew.value_or(middle_slew(crane));
  sample_densely(pieces, samples, [&](double time, const Motion &motion) {
    CraneState state = crane_state_at(crane, motion);
    auto &[first, second, hoist] = state.drives;
    if (slews(crane)) slew = first.value = turn_nearest(first.value, slew);
    limits.judge(state, time);
    append(crane, poses, {motion[0], state.top, {first.value, second.value, hoist.value}, time});
  });
  if (!limits.first_fault().empty()) return limits.first_fault();
  return clearance_fault(crane, obstacles, demand, poses);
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
