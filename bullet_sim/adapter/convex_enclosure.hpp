#pragma once

#include "obstacle_arrays.hpp"

class btConvexShape;

namespace crane::bullet {

// The vertices of a polyhedron around a shape's core, whose faces touch it. For any shape but a
// cone they face 98 fixed directions, which needs only the support function.
[[nodiscard]] ObstacleArrays enclose_core(const btConvexShape &shape);

}  // namespace crane::bullet
