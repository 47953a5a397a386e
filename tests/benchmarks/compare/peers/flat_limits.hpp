#pragma once

#include <Eigen/Core>

#include "crane_planner.h"

namespace crane_compare {

// The payload's position and its derivatives through snap, one to a column.
using FlatMotion = Eigen::Array<double, 3, 5>;

// Whether the crane that gives the payload this motion is within all of its limits.
bool is_within_limits(const crane_config &config, const FlatMotion &motion);

}  // namespace crane_compare
