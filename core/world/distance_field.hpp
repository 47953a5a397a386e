// The exact Euclidean distance transform of a voxel grid, in time linear in its size
// (Felzenszwalb and Huttenlocher, 2012), and what follows from it between the voxels' centres.
#pragma once

#include <span>
#include <vector>

#include "world/grid.hpp"

namespace crane_core {

class DistanceField {
 public:
  // Voxels that are not 0 are solid.
  DistanceField(Grid grid, std::span<const uint8_t> voxels);

  // From a voxel's centre to the nearest solid voxel's centre; infinite if there is none.
  double between_centers(const Grid::Cell &cell) const;

  struct Bounds {
    double least;
    double most;  // below 0 only for a point at least that deep inside
  };
  // On the distance from any point, also outside the grid, to the nearest solid voxel.
  Bounds at(const Vec3 &point) const;

 private:
  void spread_along(int axis);

  Grid grid_;
  // Squared, in units of a voxel's size along x. For cubes these are whole numbers.
  std::vector<float> squares_;
};

}  // namespace crane_core
