// Storage for the arrays that a crane_obstacle points to, and the triangles of the shapes that are
// not convex. None of this needs Bullet.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "crane_planner.h"

namespace crane {

struct ObstacleArrays {
  using Vertex = std::array<double, 3>;

  std::vector<double> vertices;
  std::vector<uint32_t> triangles;
  std::vector<double> heights;
  std::vector<uint8_t> voxels;

  // Returns its index.
  uint32_t add_vertex(const Vertex &vertex);
  // Sets the obstacle's pointers and counts, which last until these arrays change.
  void attach_to(crane_obstacle &obstacle) const;
};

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
