#include "world/obstacle.hpp"

namespace crane_core {

// 0.75 lies between the half size of one voxel and that of two.
bool ConvexPart::has_several_voxels() const {
  return part != kGroup && voxel_size.x() > 0 &&
         (solid.half_size.array() > 0.75 * voxel_size.array()).any();
}

std::array<ConvexPart, 2> ConvexPart::halves() const {
  const Vec3 counts = (2 * solid.half_size).cwiseQuotient(voxel_size).array().round();
  Eigen::Index axis = 0;
  (counts.array() > 1).select(solid.half_size, 0).maxCoeff(&axis);
  const double lower = std::floor(counts[axis] / 2) * voxel_size[axis] / 2;
  const double upper = solid.half_size[axis] - lower;
  std::array both = {*this, *this};
  both[0].solid.half_size[axis] = lower;
  both[0].solid.center -= upper * solid.axes.col(axis);
  both[1].solid.half_size[axis] = upper;
  both[1].solid.center += lower * solid.axes.col(axis);
  for (ConvexPart &half : both) half.bounds = half.solid.bounds();
  return both;
}

Obstacle::Obstacle(ObstacleId id, const Shape &shape)
    : whole_{id, shape.solid, {}, 0, shape.assembly != nullptr},
      assembly_(shape.assembly),
      points_(shape.points) {
  if (assembly_) whole_.voxel_size = assembly_->voxel_size();
  if (points_) whole_.solid.points = *points_;
  move(shape.solid.center, shape.solid.axes);
}

void Obstacle::move(const Vec3 &center, const Mat3 &axes) {
  whole_.solid.center = center;
  whole_.solid.axes = axes;
  whole_.bounds = assembly_ && !assembly_->tree().empty()
                      ? Placement(whole_.solid).bounds_of(assembly_->tree().box(BoxTree::kRoot))
                      : whole_.solid.bounds();
}

}  // namespace crane_core
