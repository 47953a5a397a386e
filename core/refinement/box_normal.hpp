// The widest plane between a box and a short sweep, in closed form. Most obstacles are boxes, and
// every step of refinement turns every plane, so this saves most of its calls of GJK.
#pragma once

#include <optional>

#include "world/separation.hpp"

namespace crane_core {

// The direction from the solid's core to the nearest point of the sweep. Nothing if they overlap,
// if the solid is no box, or if the sweep has a shape that needs GJK.
std::optional<Vec3> normal_from_box(const Convex &solid, const Sweep &sweep);

}  // namespace crane_core
