// Where a spline gets its knots.
#pragma once

#include <vector>

#include "machine/machine.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// Shares of the duration: short spans at the ends, where forces ramp, and long ones only where
// the guide keeps its velocity. `detail` scales the number of spans, a multiple of kLanes.
std::vector<double> knots_for(const Machine &machine, const Trajectory &guide, double detail);

}  // namespace crane_core
