#include "world/voxel_grid.hpp"

#include <algorithm>

namespace crane_core {
namespace {

using Block = VoxelGrid::Block;

// Calls visit(row) for a block's rows along x, until one call returns false.
template <class Visit>
bool all_rows(const Grid &grid, std::span<uint8_t> voxels, const Block &block, Visit visit) {
  for (uint32_t z = block.first[2]; z < block.end[2]; ++z) {
    for (uint32_t y = block.first[1]; y < block.end[1]; ++y) {
      const size_t start = grid.index({block.first[0], y, z});
      if (!visit(voxels.subspan(start, block.end[0] - block.first[0]))) return false;
    }
  }
  return true;
}

// Grows a block from one voxel along each axis in turn, and clears the voxels that it takes.
Block take_block(const Grid &grid, std::span<uint8_t> voxels, const Grid::Cell &first) {
  const auto is_solid = [](std::span<uint8_t> row) {
    return std::ranges::find(row, 0) == row.end();
  };
  Block block{first, {first[0] + 1, first[1] + 1, first[2] + 1}};
  for (int axis = 0; axis < 3; ++axis) {
    while (block.end[axis] < grid.counts[axis]) {
      Block layer = block;
      layer.first[axis] = layer.end[axis]++;
      if (!all_rows(grid, voxels, layer, is_solid)) break;
      ++block.end[axis];
    }
  }
  all_rows(grid, voxels, block, [](std::span<uint8_t> row) {
    std::ranges::fill(row, 0);
    return true;
  });
  return block;
}

}  // namespace

std::optional<std::vector<Block>> VoxelGrid::merge(const Grid &grid,
                                                   std::span<const uint8_t> voxels, size_t most) {
  std::vector<uint8_t> left(voxels.begin(), voxels.end());
  std::vector<Block> blocks;
  for (size_t index = 0; index < left.size(); ++index) {
    if (left[index] == 0) continue;
    if (blocks.size() == most) return std::nullopt;
    const auto row = static_cast<uint32_t>(index / grid.counts[0]);
    const auto x = static_cast<uint32_t>(index % grid.counts[0]);
    blocks.push_back(take_block(grid, left, {x, row % grid.counts[1], row / grid.counts[1]}));
  }
  return blocks;
}

VoxelGrid::VoxelGrid(const Grid &grid, std::span<const uint8_t> voxels, std::vector<Block> blocks)
    : grid_(grid), blocks_(std::move(blocks)), distances_(grid, voxels) {
  constexpr size_t kLeafSize = 2;  // larger leaves save nodes, and test more parts each
  index(blocks_.size(), kLeafSize, [&](uint32_t number) { return box_of(number); });
}

Box VoxelGrid::box_of(uint32_t number) const {
  return {grid_.low_corner(blocks_[number].first), grid_.low_corner(blocks_[number].end)};
}

void VoxelGrid::shape_part(uint32_t number, const Placement &placement, Convex &solid) const {
  placement.shape_box(box_of(number), solid);
}

}  // namespace crane_core
