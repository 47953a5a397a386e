// Ground from heights on a grid that is centred on the origin. It is solid from its surface down
// to z = 0, or to its lowest height if that is lower.
#pragma once

#include <array>
#include <vector>

#include "world/assembly.hpp"

namespace crane_core {

class HeightField final : public Assembly {
 public:
  // `heights` runs along x first, and has at least two rows of two. Each cell is two prisms, which
  // meet on the diagonal from its first height to its last. A spacing may be negative.
  HeightField(std::vector<double> heights, uint32_t columns, const Eigen::Vector2d &spacing);

  void shape_part(uint32_t number, const Placement &placement, Convex &solid) const override;

 private:
  std::array<Vec3, 3> top_of(uint32_t number) const;

  std::vector<double> heights_;
  uint32_t columns_;
  uint32_t rows_;
  Eigen::Vector2d spacing_;
  double base_;
};

}  // namespace crane_core
