// Signed distances to boxes turned about z, upright cylinders and spheres, in closed form.
#pragma once

#include "convex.hpp"

namespace crane_properties {

// From a box of that half size, whose frame is turned about z alone.
double level_box_gap(const crane_obstacle &obstacle, const Frame &box, const Point &half);
double segment_gap(const crane_obstacle &obstacle, const Point &a, const Point &b);

}  // namespace crane_properties
