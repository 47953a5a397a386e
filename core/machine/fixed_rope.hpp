// A rope whose hoist has too little range to keep a swinging load level, or none. The load's height
// then follows from its swing. See docs/method.md.
#pragma once

#include <optional>

#include "machine/machine.hpp"

namespace crane_core {

// Share of the length. A narrower range is too little to hoist with, however little the load sways.
inline constexpr double kNarrowestHoistRange = 0.002;

struct FixedRope {
  // Signals: the hoist's travel, its first two derivatives, and all of the hoist's.
  std::array<int, 3> length{};
  SignalSet hoist = 0;
  double middle = 0;  // m, of the range
  double play = 0;    // m to either side of that
};

// Nothing for an ordinary hoist.
std::optional<FixedRope> fixed_rope_of(const Machine &machine);

// Whether the load moves along the resting rope, if at all.
bool is_only_hoisted(const Machine &machine, const Piece &piece);

// A sketch is a motion as if the hoist were free, which is yet to be put on a fixed rope. These are
// the signals in which this piece of one already shows the crane's limits: all on an ordinary rope.
SignalSet signals_of_sketch(const Machine &machine, const Piece &piece);

// The step along the resting rope that leaves a load at that place in the middle of its fixed
// rope's range.
Vec3 rise_onto_rope(const Machine &machine, const Vec3 &position);

// The crane in that state. On a fixed rope the hoist is held and the rope's top keeps its velocity,
// which settles the load's vertical acceleration and jerk; otherwise these are zero.
FlatState coasting_state_of(const Machine &machine, const CraneState &crane);

}  // namespace crane_core
