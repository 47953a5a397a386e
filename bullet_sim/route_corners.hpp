#pragma once

#include <span>
#include <vector>

#include "bullet_sim/motion.hpp"

class btCollisionWorld;

namespace crane::bullet {

// The drives' positions that hold a load at rest on a motion's path, at even steps of time. The
// slew is continuous, and begins within half a turn of that in `near`.
[[nodiscard]] std::vector<btVector3> resting_path(const crane_config &config, const Motion &motion,
                                                  double from, double until, btVector3 near);

// Few points of such a path, from its first to its last, between which the drives could move in
// straight lines if the load did not swing. The lines keep half the clearance where the path does.
[[nodiscard]] std::vector<btVector3> route_corners(const crane_config &config,
                                                   btCollisionWorld &obstacles,
                                                   std::span<const btVector3> path);

}  // namespace crane::bullet
