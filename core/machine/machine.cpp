#include "machine/machine.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace crane_core {

Machine::Machine(Description description, InstructionSet instructions)
    : payload_(description.payload),
      ratings_(description.ratings),
      signals_(std::move(description.signals)),
      limits_(signals_),
      recoverable_(signals_of_kind(Signal::Kind::kSpeed) | signals_of_kind(Signal::Kind::kSway)),
      bodies_{{kPayloadCenter, 1, payload_.half_size, payload_.radius},
              {kPayloadCenter, 2, Vec3::Zero(), 0, {0, 0, kInfinity}}},
      anchor_count_(description.anchor_count),
      instructions_(instructions) {
  bodies_.insert(bodies_.end(), description.steel.begin(), description.steel.end());
  if (bodies_.size() > kMaxBodies) throw std::logic_error("a machine has too many bodies");
}

SignalSet Machine::signals_of_kind(Signal::Kind kind) const {
  SignalSet set = 0;
  for (size_t i = 0; i < signals_.size(); ++i) set |= signals_[i].kind == kind ? 1U << i : 0;
  return set;
}

Vec3 swing_of(const Machine &machine, const FlatState &state) {
  const Vec3 quarter_period_later = machine.swing_time(state.position()) * state.jerk();
  Vec3 swing = (state.acceleration().cwiseAbs2() + quarter_period_later.cwiseAbs2()).cwiseSqrt();
  // Nothing swings vertically, and no limit bounds the jerk that way, so it must explain little.
  swing.z() = std::min({swing.z(), machine.steady_acceleration().z(),
                        machine.top_speed().z() / machine.swing_time(state.position())});
  return swing;
}

}  // namespace crane_core
