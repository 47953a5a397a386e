// Sums of motions. The payload's axes are integrator chains, so any sum of smooth motions is one.
#pragma once

#include "trajectory/trajectory.hpp"

namespace crane_core {

// With a joint wherever either has one. The shorter keeps its last position and velocity, so it
// must end without acceleration or jerk. An empty one counts as zero.
Trajectory superposed(const Trajectory &a, const Trajectory &b);

}  // namespace crane_core
