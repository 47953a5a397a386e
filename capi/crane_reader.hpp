// Validates what a config says of the crane's type, members and drives.
#pragma once

#include "crane_planner.h"
#include "machine/spec.hpp"

namespace crane_abi {

// In the crane's frame, with its load chart, but without load, air, reserve and parts.
crane_core::CraneSpec bare_crane_of(const crane_config &config);

// Such as "a tower crane".
const char *name_of(crane_core::CraneType type);

// m; how far a box load or a part that turns may reach. Proofs take ever longer beyond that.
double longest_lever(const crane_core::CraneSpec &crane);

}  // namespace crane_abi
