// The gantry's flatness map: from the payload's motion to the whole crane. See docs/method.md.
#pragma once

#include <array>
#include <cmath>

#include "machine/mapped_machine.hpp"
#include "machine/spec.hpp"

namespace crane_core {

// Everything that has a limit. The first four hold one signal per drive, kSlope one per rail.
enum SignalIndex {
  kPosition = 0,
  kSpeed = 3,
  kAcceleration = 6,
  kForce = 9,
  kSlope = 12,
  kLift = 14,  // the rope's upward pull per kilogram; positive while it is taut
  kSignalCount = 15
};

template <class Number, bool IsDamped = true>
struct Rope {
  Jet<Number> drop;                  // from the rail down to the payload
  std::array<Jet<Number>, 2> pull;   // per kilogram, along each rail
  Jet<Number> lift;                  // see kLift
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

template <class Number, bool IsDamped>
CRANE_INLINE Signals<Number> signals_of(const CraneSpec &crane, const Motion<Number> &motion,
                                        const Rope<Number, IsDamped> &rope) {
  Signals<Number> signals{};
  CRANE_UNROLL
  for (int axis = 0; axis < 2; ++axis) {
    const auto &payload = motion[axis];
    const Jet<Number> drive =
        Jet<Number>{payload[0], payload[1], payload[2]} + rope.drop * rope.slope[axis];
    signals[kPosition + axis] = drive.value;
    signals[kSpeed + axis] = drive.rate;
    signals[kAcceleration + axis] = drive.acceleration;
    signals[kForce + axis] =
        crane.drives[axis].mass * drive.acceleration + crane.payload.mass * rope.pull[axis].value;
    signals[kSlope + axis] = rope.slope[axis].value;
  }
  const Jet<Number> hoist = rope.drop * rope.secant;
  signals[kPosition + 2] = hoist.value;
  signals[kSpeed + 2] = hoist.rate;
  signals[kAcceleration + 2] = hoist.acceleration;
  signals[kForce + 2] = rope.tension(crane) - crane.drives[kHoist].mass * hoist.acceleration;
  signals[kLift] = rope.lift.value;
  return signals;
}

template <class Number>
CRANE_INLINE Signals<Number> signals_of(const CraneSpec &crane, const Motion<Number> &motion) {
  return signals_of(crane, motion, Rope<Number>(crane, crane.rest_pull(), motion));
}

// The map in the form that MappedMachine takes.
struct GantryMap {
  static constexpr int kSignalCount = crane_core::kSignalCount;
  static constexpr int kAnchorCount = 2;

  CraneSpec crane;
  Vec3 rest_pull = crane.rest_pull();

  template <class Number>
  CRANE_INLINE Signals<Number> signals(const Motion<Number> &motion) const {
    return signals_of(crane, motion, Rope<Number>(crane, rest_pull, motion));
  }

  template <class Number>
  CRANE_INLINE std::array<AnchorMotion<Number>, 1> anchors(const Motion<Number> &motion) const {
    const Signals<Number> all = signals(motion);
    const auto rail = [&](int axis) {
      return Jet<Number>{all[kPosition + axis], all[kSpeed + axis], all[kAcceleration + axis]};
    };
    return {{{rail(kBridge), rail(kTrolley), {Number{} + crane.rail_height, {}, {}}}}};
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

CRANE_INLINE CraneSample crane_sample_of(const GantryMap &map, const Motion<double> &motion) {
  const CraneSpec &crane = map.crane;
  const Rope<double> rope(crane, map.rest_pull, motion);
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
          rope.tension(crane),
          Vec3(signals[kPosition], signals[kPosition + 1], crane.rail_height)};
}

// The inverse map. The 10 states leave the payload's vertical acceleration and jerk open.
FlatState flat_state_of(const CraneSpec &crane, const CraneState &state,
                        double vertical_acceleration, double vertical_jerk);

}  // namespace crane_core
