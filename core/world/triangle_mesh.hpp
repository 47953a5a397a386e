// A soup of two-sided triangles. It has no inside, so a closed mesh can be a building.
#pragma once

#include <array>
#include <vector>

#include "world/assembly.hpp"

namespace crane_core {

class TriangleMesh final : public Assembly {
 public:
  using Triangle = std::array<uint32_t, 3>;

  // Indices must be valid. A triangle may be degenerate: it then is a segment or a point.
  TriangleMesh(std::vector<Vec3> vertices, std::vector<Triangle> triangles);

  void shape_part(uint32_t number, const Placement &placement, Convex &solid) const override;

 private:
  std::vector<Vec3> vertices_;
  std::vector<Triangle> triangles_;
};

}  // namespace crane_core
