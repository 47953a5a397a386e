#pragma once

#include "crane_planner.h"
#include "machine/spec.hpp"

namespace crane_abi {

// The config's own, or the one that `quickest` stands for.
double snap_weight_of(const crane_config &config, const crane_core::CraneSpec &crane);

}  // namespace crane_abi
