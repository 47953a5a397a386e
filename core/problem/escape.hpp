// The exemption that lets a moving load be within the clearance for a while, when it is there
// already or cannot keep out. docs/guarantee.md gives the rule.
#pragma once

#include <vector>

#include "problem/clearance_rule.hpp"

namespace crane_core {

// Before `until`, these easings take the place of the problem's, which they include.
struct Escape {
  std::vector<Easing> easings;
  double until;
  bool is_deepened = false;  // it allows less than the escape before it did
};

// What may come nearer in an escape. Each includes those before it.
enum class EscapeReach {
  kNear,       // the payload to what is within two clearances; all else to what is within one
  kObstacles,  // payload and rope to all obstacles
  kAll         // the crane's parts too, and payload and rope to those
};

// The share of its gap at the start, or of the clearance, that an escape keeps. Part of the
// library's contract.
inline constexpr double kEscapeShare = 0.5;

Escape escape_from(const ClearanceRule &rule, const FlatState &start, EscapeReach reach);

// The escape, allowing no less of a gap than the one under way. Otherwise a stop that is asked for
// in every frame could halve the gap again and again.
Escape no_deeper_than(const Escape &under_way, Escape escape);

}  // namespace crane_core
