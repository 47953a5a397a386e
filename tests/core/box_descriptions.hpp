// One box as a mesh, a height field, voxels or a hull.
#pragma once

#include <memory>
#include <vector>

#include "world/height_field.hpp"
#include "world/obstacle.hpp"
#include "world/triangle_mesh.hpp"
#include "world/voxel_grid.hpp"

namespace crane_core {

// A box's surface, with each face cut into `cuts` squared pairs of triangles.
inline std::shared_ptr<Assembly> box_mesh(const Vec3 &half, uint32_t cuts) {
  std::vector<Vec3> vertices;
  std::vector<TriangleMesh::Triangle> triangles;
  for (int face = 0; face < 6; ++face) {
    for (uint32_t i = 0; i < square(cuts + 1); ++i) {
      const uint32_t row = i / (cuts + 1);
      const uint32_t column = i % (cuts + 1);
      Vec3 unit;
      unit[face % 3] = face < 3 ? -1 : 1;
      unit[(face + 1) % 3] = 2.0 * row / cuts - 1;
      unit[(face + 2) % 3] = 2.0 * column / cuts - 1;
      const auto here = static_cast<uint32_t>(vertices.size());
      vertices.emplace_back(unit.cwiseProduct(half));
      if (row == cuts || column == cuts) continue;
      triangles.push_back({here, here + 1, here + cuts + 2});
      triangles.push_back({here, here + cuts + 1, here + cuts + 2});
    }
  }
  return std::make_shared<TriangleMesh>(vertices, triangles);
}

inline std::shared_ptr<Assembly> voxel_grid(const Grid &grid, const std::vector<uint8_t> &voxels) {
  return std::make_shared<VoxelGrid>(grid, voxels, *VoxelGrid::merge(grid, voxels));
}

enum class Kind { kMesh, kHeightField, kVoxels, kHull };

// The same solid as `box`, in another description.
inline Shape box_as(Kind kind, const Convex &box) {
  Shape shape{box};
  shape.solid.half_size.setZero();
  const Vec3 &half = box.half_size;
  if (kind == Kind::kMesh) {
    shape.assembly = box_mesh(half, 9);
  } else if (kind == Kind::kHeightField) {
    shape.solid.center -= box.axes.col(2) * half.z();
    shape.assembly = std::make_shared<HeightField>(std::vector(9 * 6, 2 * half.z()), 9,
                                                   Eigen::Vector2d(half.x() / 4, half.y() / 2.5));
  } else if (kind == Kind::kVoxels) {
    const Grid grid{{12, 12, 12}, half / 3};
    std::vector<uint8_t> voxels(grid.size());
    for (uint32_t i = 0; i < 216; ++i)
      voxels[grid.index({3 + i % 6, 3 + i / 6 % 6, 3 + i / 36})] = 7;
    shape.assembly = voxel_grid(grid, voxels);
  } else {
    std::vector<Vec3> points = {half / 2};
    for (int i = 0; i < 8; ++i) {
      points.emplace_back(
          half.cwiseProduct(Vec3(i % 2 * 2 - 1, i / 2 % 2 * 2 - 1, i < 4 ? 1 : -1)));
    }
    shape.solid.core = Convex::Core::kHull;
    shape.points = std::make_shared<std::vector<Vec3>>(points);
  }
  return shape;
}

}  // namespace crane_core
