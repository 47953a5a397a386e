// Meshes, height fields and voxels as a map shows them: on a raster, so that a million triangles
// make a figure of modest size.
#pragma once

#include <span>
#include <vector>

#include "plots/outline.hpp"

namespace crane_demos {

struct Patch {
  std::vector<chart::Point> corners;
  double top;  // z of the highest surface there, in steps; in a side view, the window's middle
};

// What the obstacles that are not convex cover of the window, without their radius. Triangles above
// the window are left out, so that a roof hides nothing.
std::vector<Patch> relief(std::span<const crane_obstacle> obstacles, View view,
                          const Window &window);

}  // namespace crane_demos
