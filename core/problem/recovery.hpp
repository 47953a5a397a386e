// The exemption that lets a start beyond a speed or sway limit come back within it.
// docs/guarantee.md gives the rule.
#pragma once

#include "machine/machine.hpp"

namespace crane_core {

// Before `until`, speed and sway may keep to `bounds` in place of their limits.
struct Recovery {
  Limits bounds;
  double until;
};

// What a recovery from this start may use, whoever made the trajectory.
Recovery recovery_from(const Machine &machine, const FlatState &start);

// The time by which a recovery or an escape from this start must be over.
double deadline_from(const Machine &machine, const FlatState &start);

// For each signal, the Limits::excess that a recovery allows, and that a state has of speed or
// sway.
Signals<double> leeway_of(const Machine &machine, const Recovery &recovery);
Signals<double> excess_of(const Machine &machine, const FlatState &state);

bool is_beyond_limits(const Machine &machine, const FlatState &state);
// A load that swings through the vertical is within its limits now, but may be unable to stay so.
bool would_swing_beyond_limits(const Machine &machine, const FlatState &state);

// Ample time to brake, and to take out the swing at the drives' steady acceleration.
double time_to_rest(const Machine &machine, const FlatState &from);

}  // namespace crane_core
