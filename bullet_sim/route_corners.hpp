#pragma once

#include <vector>

#include "bullet_sim/motion.hpp"

class btCollisionWorld;

namespace crane::bullet {

// Few points on a motion's path, from its start to `until`, between which a load that hung straight
// down could move in straight lines. The lines keep half the clearance where the path itself does.
[[nodiscard]] std::vector<btVector3> route_corners(const crane_config &config,
                                                   btCollisionWorld &obstacles,
                                                   const Motion &motion, double until);

}  // namespace crane::bullet
