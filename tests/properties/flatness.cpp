#include "flatness.hpp"

#include <algorithm>

namespace crane_properties {

// Outside the unnamed namespace, where they would hide those of points.
static Signal operator+(const Signal &a, const Signal &b) {
  return {a.value + b.value, a.rate + b.rate, a.bend + b.bend};
}
static Signal operator-(const Signal &a, const Signal &b) {
  return {a.value - b.value, a.rate - b.rate, a.bend - b.bend};
}
static Signal operator*(const Signal &a, const Signal &b) {
  return {a.value * b.value, a.rate * b.value + a.value * b.rate,
          a.bend * b.value + 2 * a.rate * b.rate + a.value * b.bend};
}
static Signal operator/(const Signal &a, const Signal &b) {
  const double value = a.value / b.value;
  const double rate = (a.rate - value * b.rate) / b.value;
  return {value, rate, (a.bend - 2 * rate * b.rate - value * b.bend) / b.value};
}

namespace {

Signal root_of(const Signal &a) {
  const double value = std::sqrt(a.value);
  const double rate = a.rate / (2 * value);
  return {value, rate, (a.bend / 2 - rate * rate) / value};
}
Signal angle_of(const Signal &x, const Signal &y) {
  const double square = x.value * x.value + y.value * y.value;
  const double rate = (x.value * y.rate - y.value * x.rate) / square;
  const double growth = 2 * (x.value * x.rate + y.value * y.rate);
  return {std::atan2(y.value, x.value), rate,
          (x.value * y.bend - y.value * x.bend - rate * growth) / square};
}

// The rope's top is at payload + reach * pull.
struct Reach {
  double value;
  double slope;  // of the squared distance from a boom's hinge, by the reach
};

// By Newton's method from the height of an upright boom, so that it finds the upper crossing.
Reach reach_to_top(const crane_config &crane, const Point &at, const Point &pull) {
  if (crane.type != CRANE_TYPE_BOOM) return {(crane.rail_height - at[2]) / pull[2], 0};
  const double length = crane.boom_length;
  double reach = (crane.boom_foot[1] + length - at[2]) / pull[2];
  for (int round = 0; round < 50; ++round) {
    const Point top = at + reach * pull;
    const double radius = std::sqrt(top[0] * top[0] + top[1] * top[1]);
    const double out = radius - crane.boom_foot[0], up = top[2] - crane.boom_foot[1];
    const double slope = 2 * (out * (top[0] * pull[0] + top[1] * pull[1]) / radius + up * pull[2]);
    const double step = (out * out + up * up - length * length) / slope;
    reach -= step;
    if (std::abs(step) * pull[2] < 1e-10 * length) return {reach, slope};
  }
  return {NAN, NAN};
}

}  // namespace

CraneState crane_state_at(const crane_config &crane, const Motion &motion) {
  const auto signal = [&](int order, int axis) {
    return Signal{motion[order][axis], motion[order + 1][axis], motion[order + 2][axis]};
  };
  const Point steady = pull_of(crane);
  std::array<Signal, 3> pull;
  for (int axis = 0; axis < 3; ++axis) {
    pull[axis] =
        signal(2, axis) + Signal{crane.payload_damping} * signal(1, axis) + Signal{steady[axis]};
  }
  CraneState state{};
  state.pull = {pull[0].value, pull[1].value, pull[2].value};

  Signal reach = (Signal{crane.rail_height} - signal(0, 2)) / pull[2];
  const auto top = [&](int axis) { return signal(0, axis) + reach * pull[axis]; };
  const auto radius = [&] { return root_of(top(0) * top(0) + top(1) * top(1)); };
  if (crane.type == CRANE_TYPE_BOOM) {
    const Reach found = reach_to_top(crane, motion[0], state.pull);
    const Signal length{crane.boom_length};
    reach = {found.value};
    // Each round keeps the boom's length in one more derivative.
    for (int round = 0; round < 3; ++round) {
      const Signal out = radius() - Signal{crane.boom_foot[0]};
      const Signal up = top(2) - Signal{crane.boom_foot[1]};
      state.drives[CRANE_LUFF] = angle_of(out, up);
      reach = reach - (out * out + up * up - length * length) / Signal{found.slope};
    }
  }
  const Signal x = top(0), y = top(1);
  const Signal tension = root_of(pull[0] * pull[0] + pull[1] * pull[1] + pull[2] * pull[2]);
  const double load = crane.payload_mass;
  state.top = {x.value, y.value, top(2).value};
  state.drives[CRANE_HOIST] = reach * tension;
  state.forces[CRANE_HOIST] = load * tension.value - crane.hoist_mass * state.drives[2].bend;
  if (!slews(crane)) {
    state.drives[CRANE_BRIDGE] = x;
    state.drives[CRANE_TROLLEY] = y;
    state.forces[CRANE_BRIDGE] = crane.bridge_mass * x.bend + load * pull[0].value;
    state.forces[CRANE_TROLLEY] = crane.trolley_mass * y.bend + load * pull[1].value;
    return state;
  }
  const Signal slew = state.drives[CRANE_SLEW] = angle_of(x, y);
  if (crane.type == CRANE_TYPE_BOOM) return state;

  // Lagrange's equations, in polar coordinates.
  const Signal r = state.drives[CRANE_TROLLEY] = radius();
  const Point local = turned(state.pull, -slew.value);
  state.forces[CRANE_TROLLEY] =
      crane.trolley_mass * (r.bend - r.value * slew.rate * slew.rate) + load * local[0];
  state.forces[CRANE_SLEW] =
      crane.slew_inertia * slew.bend +
      r.value *
          (crane.trolley_mass * (r.value * slew.bend + 2 * r.rate * slew.rate) + load * local[1]);
  return state;
}

Point rope_top(const crane_config &crane, const Motion &motion) {
  const Point pull = pull_of(crane, motion);
  return motion[0] + reach_to_top(crane, motion[0], pull).value * pull;
}

Point drives_at(const crane_config &crane, const Point &payload, const Point &top) {
  const double rope = distance(payload, top);
  if (!slews(crane)) return {top[0], top[1], rope};
  const double slew = std::atan2(top[1], top[0]), radius = std::hypot(top[0], top[1]);
  if (crane.type == CRANE_TYPE_TOWER) return {slew, radius, rope};
  return {slew, std::atan2(top[2] - crane.boom_foot[1], radius - crane.boom_foot[0]), rope};
}

std::array<double, 2> slopes_of(const crane_config &crane, const Point &pull) {
  if (slews(crane)) return {std::hypot(pull[0], pull[1]) / pull[2], 0};
  return {std::abs(pull[0] / pull[2]), std::abs(pull[1] / pull[2])};
}

Point resting_drives(const crane_config &crane, const Point &payload) {
  return drives_at(crane, payload, rope_top(crane, at_rest(payload)));
}

Point resting_payload(const crane_config &crane, const Point &drives) {
  Point top = {drives[0], drives[1], crane.rail_height};
  if (slews(crane)) top = turned({radius_at(crane, drives[1]), 0, top[2]}, drives[0]);
  if (crane.type == CRANE_TYPE_BOOM) {
    top[2] = crane.boom_foot[1] + crane.boom_length * std::sin(drives[1]);
  }
  return top - drives[2] * unit(pull_of(crane));
}

Point drive_direction(const crane_config &crane, const Point &drives, int drive) {
  if (drive == CRANE_HOIST) return -1 * unit(pull_of(crane));
  if (!slews(crane)) return Point{drive == 0 ? 1.0 : 0, drive == 1 ? 1.0 : 0, 0};
  if (drive == CRANE_SLEW) return turned({0, radius_at(crane, drives[1]), 0}, drives[0]);
  if (crane.type == CRANE_TYPE_TOWER) return turned({1, 0, 0}, drives[0]);
  return crane.boom_length * turned({-std::sin(drives[1]), 0, std::cos(drives[1])}, drives[0]);
}

Point drive_step(const crane_config &crane, const Point &from, const Point &to) {
  Point step = to - from;
  if (slews(crane)) step[0] = turn_nearest(step[0], 0);
  return step;
}

Point on_leg(const crane_config &crane, const Point &a, const Point &b, double share) {
  if (!slews(crane) || share == 0 || (a[0] == b[0] && a[1] == b[1])) return between(a, b, share);
  const Point from = resting_drives(crane, a);
  return resting_payload(crane, from + share * drive_step(crane, from, resting_drives(crane, b)));
}

double slewed_by(const crane_config &crane, const Pieces &pieces, double time) {
  const auto slew_at = [&](const crane_piece &piece, double into) {
    const Point top = rope_top(crane, motion_at(piece, into));
    return std::atan2(top[1], top[0]);
  };
  const double first = slew_at(pieces.front(), 0);
  double slew = first;
  for (const crane_piece &piece : pieces) {
    const double span = std::clamp(time, 0.0, piece.duration);
    const int steps = 1 + static_cast<int>(4 * span * crane.slew_max_speed);
    for (int step = 1; step <= steps; ++step) {
      slew = turn_nearest(slew_at(piece, span * step / steps), slew);
    }
    time -= piece.duration;
    if (time <= 0) break;
  }
  return slew - first;
}

double swing_time(const crane_config &crane, const Point &position) {
  return std::sqrt(reach_to_top(crane, position, pull_of(crane)).value);
}

}  // namespace crane_properties
