// Solid voxels, merged into boxes, with their distance field.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "world/assembly.hpp"
#include "world/distance_field.hpp"

namespace crane_core {

class VoxelGrid final : public Assembly {
 public:
  struct Block {
    Grid::Cell first;
    Grid::Cell end;  // one past its last voxel along each axis
  };

  // Covers exactly the voxels that are not 0. Nothing if that takes more than `most` blocks.
  static std::optional<std::vector<Block>> merge(const Grid &grid, std::span<const uint8_t> voxels,
                                                 size_t most = kMostParts);

  VoxelGrid(const Grid &grid, std::span<const uint8_t> voxels, std::vector<Block> blocks);

  void shape_part(uint32_t number, const Placement &placement, Convex &solid) const override;
  Vec3 voxel_size() const override { return grid_.cell_size; }
  const DistanceField *distances() const override { return &distances_; }

 private:
  Box box_of(uint32_t number) const;

  Grid grid_;
  std::vector<Block> blocks_;
  DistanceField distances_;
};

}  // namespace crane_core
