// How long a crane takes over a bare path, driven the usual way.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "crane_planner.h"

namespace crane_compare {

Eigen::Array3d top_speeds(const crane_config &config);
// The steady accelerations that the limits on acceleration, force and sway allow.
Eigen::Array3d top_accelerations(const crane_config &config);

// Each leg takes as long as its slowest drive needs, with no time to speed up or turn.
double duration_at_top_speeds(const crane_config &config, const std::vector<Eigen::Array3d> &path);

// Each leg is a straight rest-to-rest trapezoid at those limits. A zero-vibration shaper cancels
// its sway, and makes it longer by half a period of the leg's mean rope length.
double shaped_duration(const crane_config &config, const std::vector<Eigen::Array3d> &path);

}  // namespace crane_compare
