// The gantry's flatness map: from the payload's motion to the whole crane. See docs/method.md.
#pragma once

#include <array>
#include <cmath>

#include "machine/mapped_machine.hpp"
#include "machine/rope.hpp"

namespace crane_core {

// The signals that follow the drives'; kSlope holds one per rail.
enum GantrySignal {
  kSlope = 12,
  kLift = 14,  // the rope's upward pull per kilogram; positive while it is taut
  kSignalCount = 15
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

CRANE_INLINE CraneSample crane_sample_of(const GantryMap &map, const Motion<double> &motion) {
  const CraneSpec &crane = map.crane;
  const Rope<double> rope(crane, map.rest_pull, motion);
  const Signals<double> signals = signals_of(crane, motion, rope);
  return sample_of(crane, rope, signals,
                   {signals[kPosition], signals[kPosition + 1], crane.rail_height});
}

}  // namespace crane_core
