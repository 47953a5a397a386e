// The rope, which the payload's motion alone gives a direction and a tension. Every kind of crane
// hangs it from a top of its own. See docs/method.md.
#pragma once

#include <array>
#include <cmath>
#include <span>

#include "machine/drive_signals.hpp"
#include "maths/jet.hpp"

namespace crane_core {

template <class Number, bool IsDamped = true>
struct Rope {
  Jet<Number> drop;                  // from the rope's top; set for one at rail_height
  std::array<Jet<Number>, 2> pull;   // per kilogram, along x and y
  Jet<Number> lift;                  // the same upwards; positive while the rope is taut
  Number inverse_lift;               // 1 / lift.value
  std::array<Jet<Number>, 2> slope;  // the pivot's offset from the payload, per unit of drop
  Jet<Number> secant;                // length per unit of drop

  // The caller keeps the crane's `rest_pull`, which would cost three divisions here.
  CRANE_INLINE Rope(const CraneSpec &crane, const Vec3 &rest_pull, const Motion<Number> &motion)
      : drop{-motion[2][0] + crane.rail_height, -motion[2][1], -motion[2][2]},
        pull{pull_along(motion[0], crane.air.damping, rest_pull.data()[0]),
             pull_along(motion[1], crane.air.damping, rest_pull.data()[1])},
        lift(pull_along(motion[2], crane.air.damping, rest_pull.data()[2])),
        inverse_lift(reciprocal(lift.value)),
        slope{quotient(pull[0], lift, inverse_lift), quotient(pull[1], lift, inverse_lift)},
        secant(length_with_unit(slope[0], slope[1])) {}

  CRANE_INLINE Number tension(const CraneSpec &crane) const {
    return crane.payload.mass * (lift.value * secant.value);
  }

 private:
  CRANE_INLINE static Jet<Number> pull_along(const std::array<Number, 5> &axis, double damping,
                                             double at_rest) {
    if (!IsDamped) return {axis[2] + at_rest, axis[3], axis[4]};
    return {axis[2] + damping * axis[1] + at_rest, axis[3] + damping * axis[2],
            axis[4] + damping * axis[3]};
  }
};

// Up to 7 degrees the series is exact to rounding, and several times quicker than std::atan.
CRANE_INLINE double angle_of(double slope) {
  if (!(std::abs(slope) <= 0.125)) return std::atan(slope);
  constexpr Polynomial<4> kFirst = {-1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9};
  constexpr Polynomial<4> kNext = {-1.0 / 11, 1.0 / 13, -1.0 / 15, 1.0 / 17};
  const double u = square(slope);
  return slope + slope * u * (evaluate(kFirst, u) + square(square(u)) * evaluate(kNext, u));
}

CRANE_INLINE CraneSample sample_of(const CraneSpec &crane, const Rope<double> &rope,
                                   const Signals<double> &signals, const Vec3 &top) {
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
          rope.tension(crane),
          top};
}

// Machine::flat_state_of, given where the first two drives put the rope's top.
FlatState flat_state_under(const CraneSpec &crane, const Vec3 &top, const Vec3 &top_velocity,
                           const CraneState &state, double vertical_acceleration,
                           double vertical_jerk);

// Machine::enclose_anchors for a rope's top that stays at that height. Returns the slack.
Vec3 enclose_level_top(const Machine &machine, double height, std::span<const Vec3> position,
                       std::span<const Vec3> pull, Vec3 *control_points);

}  // namespace crane_core
