#include "crane/flatness.hpp"

#include <cmath>

namespace crane_core {
namespace {

// Up to 7 degrees the series is exact to rounding, and several times quicker than std::atan.
CRANE_INLINE double angle_of(double slope) {
  if (!(std::abs(slope) <= 0.125)) return std::atan(slope);
  constexpr Polynomial<4> kFirst = {-1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9};
  constexpr Polynomial<4> kNext = {-1.0 / 11, 1.0 / 13, -1.0 / 15, 1.0 / 17};
  const double u = square(slope);
  return slope + slope * u * (evaluate(kFirst, u) + square(square(u)) * evaluate(kNext, u));
}

}  // namespace

CraneSample crane_sample_of(const Crane &crane, const Motion<double> &motion) {
  const Rope<double> rope(crane, motion);
  const Signals<double> signals = signals_of(crane, motion, rope);
  const auto drives = [&](int first) {
    return Vec3(signals[first], signals[first + 1], signals[first + 2]);
  };
  const auto sway = [&](int axis) { return angle_of(0 - rope.slope[axis].value); };
  const auto sway_rate = [&](int axis) {
    return (0 - rope.slope[axis].rate) / (1 + square(rope.slope[axis].value));
  };
  return {{drives(kPosition), drives(kSpeed), {sway(0), sway(1)}, {sway_rate(0), sway_rate(1)}},
          drives(kAcceleration),
          drives(kForce),
          rope.tension(crane)};
}

FlatState flat_state_of(const Crane &crane, const CraneState &state, double vertical_acceleration,
                        double vertical_jerk) {
  std::array<Jet<double>, 2> slope{};
  for (int axis = 0; axis < 2; ++axis) {
    slope[axis].value = -std::tan(state.sway[axis]);
    slope[axis].rate = -state.sway_rate[axis] * (1 + square(slope[axis].value));
  }
  const Jet<double> stretch = length_with_unit(slope[0], slope[1]);
  const Jet<double> hoist{state.drive_position[kHoist], state.drive_speed[kHoist], 0};
  const Jet<double> drop = quotient(hoist, stretch, 1 / stretch.value);
  const Jet<double> lift{crane.gravity + vertical_acceleration, vertical_jerk, 0};

  FlatState flat;
  flat.orders[0].z() = crane.rail_height - drop.value;
  flat.orders[1].z() = -drop.rate;
  flat.orders[2].z() = vertical_acceleration;
  flat.orders[3].z() = vertical_jerk;
  for (int axis = 0; axis < 2; ++axis) {
    const Jet<double> lean = drop * slope[axis];
    const Jet<double> pull = lift * slope[axis];
    flat.orders[0][axis] = state.drive_position[axis] - lean.value;
    flat.orders[1][axis] = state.drive_speed[axis] - lean.rate;
    flat.orders[2][axis] = pull.value;
    flat.orders[3][axis] = pull.rate;
  }
  return flat;
}

}  // namespace crane_core
