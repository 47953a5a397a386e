// One obstacle as the host added it, and the convex parts that queries see of it.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "world/assembly.hpp"

namespace crane_core {

using ObstacleId = uint64_t;

// A convex obstacle, or one part of an assembly. A copy is valid while the world is unchanged.
struct Obstacle {
  ObstacleId id;
  Convex solid;
  Box bounds;
  uint32_t part = 0;  // (id, part) names it in every query
  bool in_assembly = false;
};

struct Shape {
  Convex solid;  // for an assembly, only its centre, axes and radius count
  std::shared_ptr<const std::vector<Vec3>> points = {};  // a hull's
  std::shared_ptr<const Assembly> assembly = {};
};

class Body {
 public:
  Body(ObstacleId id, const Shape &shape);

  // For an assembly, this has the pose and the bounds but no volume.
  const Obstacle &whole() const { return whole_; }
  // Null for a convex obstacle.
  const Assembly *assembly() const { return assembly_.get(); }

  void move(const Vec3 &center, const Mat3 &axes);

  // `part` must be a copy of whole(), or an earlier part.
  void shape_part(uint32_t number, const Placement &placement, Obstacle &part) const {
    assembly_->shape_part(number, placement, part.solid);
    part.bounds = part.solid.bounds();
    part.part = number;
  }

  // Calls visit(part) for the parts whose bounds `meets`, until one call returns false. The body's
  // own bounds are taken to meet.
  template <class Meets, class Visit>
  bool all_parts(Meets meets, Visit &visit) const {
    if (!assembly_) return visit(whole_);
    const Placement placement(whole_.solid);
    Obstacle part = whole_;
    return assembly_->tree().all_of(
        [&](const Box &local) { return meets(placement.bounds_of(local)); },
        [&](uint32_t number) {
          shape_part(number, placement, part);
          return !meets(part.bounds) || visit(std::as_const(part));
        });
  }

 private:
  Obstacle whole_;
  std::shared_ptr<const Assembly> assembly_;
  std::shared_ptr<const std::vector<Vec3>> points_;
};

}  // namespace crane_core
