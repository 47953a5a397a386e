// Whether a start or target is a state that the crane can be in.
#pragma once

#include "certification/crane_system.hpp"
#include "planner/refusal.hpp"

namespace crane_core {

// Throws a Refusal of that cause, kStart or kTarget. Only a start may be beyond the speed and sway
// limits. Messages give positions relative to `-origin`.
void check_end(const CraneSystem &system, const FlatState &state, Cause cause, const Vec3 &origin);

// The amplitude of the payload's acceleration, were the drives to keep their speed.
Vec3 swing_of(const Crane &crane, const FlatState &state);

bool needs_recovery(const CraneSystem &system, const FlatState &start);

}  // namespace crane_core
