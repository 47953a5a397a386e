// Proves that the crane's own steel cannot get from one place to another, whatever the load does.
#pragma once

#include <optional>

#include "planner/obstruction.hpp"
#include "problem/clearance_rule.hpp"

namespace crane_core {

// If the bridge or the slew cannot go that far from the payload's position.
std::optional<Obstruction> find_blocked_part(const ClearanceRule &rule, const Vec3 &from,
                                             double travel);

// If it cannot get to the other position, either way round.
std::optional<Obstruction> find_blocked_part(const ClearanceRule &rule, const Vec3 &from,
                                             const Vec3 &to);

}  // namespace crane_core
