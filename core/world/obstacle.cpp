#include "world/obstacle.hpp"

namespace crane_core {

Obstacle::Obstacle(ObstacleId id, const Shape &shape)
    : whole_{id, shape.solid, {}, 0, shape.assembly != nullptr},
      assembly_(shape.assembly),
      points_(shape.points) {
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
