#include "world/triangle_mesh.hpp"

namespace crane_core {

TriangleMesh::TriangleMesh(std::vector<Vec3> vertices, std::vector<Triangle> triangles)
    : vertices_(std::move(vertices)), triangles_(std::move(triangles)) {
  constexpr size_t kLeafSize = 4;  // larger leaves save nodes, and test more parts each
  index(triangles_.size(), kLeafSize, [&](uint32_t number) {
    Box box;
    for (const uint32_t vertex : triangles_[number]) box.include(vertices_[vertex]);
    return box;
  });
}

void TriangleMesh::shape_part(uint32_t number, const Placement &placement, Convex &solid) const {
  solid.core = Convex::Core::kTriangle;
  for (int i = 0; i < 3; ++i)
    solid.corners[i] = placement.to_world(vertices_[triangles_[number][i]]);
  solid.center = (solid.corners[0] + solid.corners[1] + solid.corners[2]) / 3;
}

}  // namespace crane_core
