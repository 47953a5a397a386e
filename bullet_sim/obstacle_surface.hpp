// The triangles of the shapes that are not convex. None of this needs Bullet.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "bullet_sim/adapter/obstacle_arrays.hpp"

namespace crane {

[[nodiscard]] inline bool is_convex(const crane_obstacle &obstacle) {
  return obstacle.shape != CRANE_SHAPE_MESH && obstacle.shape != CRANE_SHAPE_HEIGHT_FIELD &&
         obstacle.shape != CRANE_SHAPE_VOXELS;
}

// The surface of a valid mesh, height field or voxel grid, in its own frame and without its radius.
// z is up.
[[nodiscard]] ObstacleArrays surface_of(const crane_obstacle &obstacle);

struct Rectangle {
  std::array<std::size_t, 2> first;  // column and row
  std::array<std::size_t, 2> end;
  uint8_t label;
};

// Covers the cells that are not 0 with few rectangles, each of one label. Rows follow each other.
[[nodiscard]] std::vector<Rectangle> rectangles_of(std::vector<uint8_t> labels,
                                                   std::size_t columns);

}  // namespace crane
