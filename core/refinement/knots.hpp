// Where a spline gets its knots.
#pragma once

#include <vector>

#include "machine/machine.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// Shares of the duration: short spans at the ends, where forces ramp, and long ones only where
// the guide keeps its velocity. `detail` scales the number of spans, a multiple of kLanes. If
// that would make them wider than `widest` seconds, there are more and they are even. Each of
// the `gates` that a job sets adds a few.
std::vector<double> knots_for(const Machine &machine, const Trajectory &guide, double detail,
                              double widest = kInfinity, size_t gates = 0);

// Moves the knots so that sideways motion can begin and end at these shares of the duration: one
// knot lies at each, with short spans beside it as at an end. 0 and 1 change nothing.
std::vector<double> with_knots_at(std::vector<double> knots, double first, double last);

}  // namespace crane_core
