#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "crane_planner.h"

namespace crane {

// Storage for the arrays that a crane_obstacle points to.
struct ObstacleArrays {
  using Vertex = std::array<double, 3>;

  std::vector<double> vertices;
  std::vector<uint32_t> triangles;
  std::vector<double> heights;
  std::vector<uint8_t> voxels;

  // Returns its index.
  uint32_t add_vertex(const Vertex &vertex) {
    // A range insert here draws a false -Wstringop-overflow from GCC 12.
    for (const double coordinate : vertex) vertices.push_back(coordinate);
    return static_cast<uint32_t>(vertices.size() / 3 - 1);
  }

  // Sets the obstacle's pointers and counts, which last until these arrays change.
  void attach_to(crane_obstacle &obstacle) const {
    obstacle.vertices = vertices.data();
    obstacle.vertex_count = static_cast<uint32_t>(vertices.size() / 3);
    obstacle.triangles = triangles.data();
    obstacle.triangle_count = static_cast<uint32_t>(triangles.size() / 3);
    obstacle.heights = heights.data();
    obstacle.voxels = voxels.data();
  }
};

}  // namespace crane
