// Whether a crane can hold and move its load. `subject` names what the host just gave.
#pragma once

#include <string>

#include "machine/spec.hpp"

namespace crane_abi {

// The hoist must carry the load, and the chart allow it somewhere.
void check_weight(const crane_core::CraneSpec &crane, const std::string &subject);

// The wind must leave some sway and force to move with.
void check_wind(const crane_core::CraneSpec &crane, const std::string &subject);

// Where within a slewing crane's reach its chart allows most.
double strongest_radius(const crane_core::CraneSpec &crane);

}  // namespace crane_abi
