#include "world/height_field.hpp"

#include <algorithm>

namespace crane_core {

HeightField::HeightField(std::vector<double> heights, uint32_t columns,
                         const Eigen::Vector2d &spacing)
    : heights_(std::move(heights)),
      columns_(columns),
      rows_(static_cast<uint32_t>(heights_.size() / columns)),
      spacing_(spacing.x(), spacing.y()),
      base_(std::min(0.0, std::ranges::min(heights_))) {
  constexpr size_t kLeafSize = 4;  // larger leaves save nodes, and test more parts each
  index(size_t{2} * (columns_ - 1) * (rows_ - 1), kLeafSize, [&](uint32_t number) {
    Box box;
    for (const Vec3 &corner : top_of(number)) box.include(corner);
    box.low.z() = base_;
    return box;
  });
}

std::array<Vec3, 3> HeightField::top_of(uint32_t number) const {
  const auto vertex = [&](uint32_t column, uint32_t row) {
    return Vec3((column - (columns_ - 1) / 2.0) * spacing_.x(),
                (row - (rows_ - 1) / 2.0) * spacing_.y(),
                heights_[size_t{row} * columns_ + column]);
  };
  const uint32_t column = number / 2 % (columns_ - 1);
  const uint32_t row = number / 2 / (columns_ - 1);
  const uint32_t side = number % 2;
  return {vertex(column, row), vertex(column + 1 - side, row + side), vertex(column + 1, row + 1)};
}

void HeightField::shape_part(uint32_t number, const Placement &placement, Convex &solid) const {
  const std::array<Vec3, 3> top = top_of(number);
  solid.core = Convex::Core::kPrism;
  for (int i = 0; i < 3; ++i) solid.corners[i] = placement.to_world(top[i]);
  const Vec3 middle = (top[0] + top[1] + top[2]) / 3;
  solid.center = placement.to_world({middle.x(), middle.y(), base_});
}

}  // namespace crane_core
