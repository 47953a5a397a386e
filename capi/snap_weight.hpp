#pragma once

#include "crane_planner.h"

namespace crane_abi {

// The config's own, or the one that `quickest` stands for. The crane's figures must be valid.
double snap_weight_of(const crane_config &config);

}  // namespace crane_abi
