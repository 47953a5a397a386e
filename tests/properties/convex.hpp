// The distance between any two convex shapes, by the method of Gilbert, Johnson and Keerthi.
#pragma once

#include "motion.hpp"

namespace crane_properties {

// An origin, and where the three axes point.
struct Frame {
  Point origin{};
  std::array<Point, 3> axes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  [[nodiscard]] Point direction_out(const Point &own) const {
    return own[0] * axes[0] + own[1] * axes[1] + own[2] * axes[2];
  }
  [[nodiscard]] Point direction_in(const Point &outer) const {
    return {dot(outer, axes[0]), dot(outer, axes[1]), dot(outer, axes[2])};
  }
  [[nodiscard]] Point point_out(const Point &own) const { return origin + direction_out(own); }
  [[nodiscard]] Point point_in(const Point &outer) const { return direction_in(outer - origin); }
};

// A box, cylinder, sphere, capsule or hull, which is given in `carrier`. It refers to the shape.
class Solid {
 public:
  explicit Solid(const crane_obstacle &shape, const Frame &carrier = {});

  // Of the core, which `rounding` grows on all sides.
  [[nodiscard]] Point farthest_along(const Point &direction) const;
  [[nodiscard]] double rounding() const;

 private:
  const crane_obstacle *shape_;
  Frame frame_;
};

// Never below the true signed distance. It is that to about 1e-8 of their size unless the cores
// overlap, and then tells only a part of the depth.
double gap_between(const Solid &a, const Solid &b);

crane_obstacle box_shape(const Point &center, const Point &size);

// No point of the shape is farther from its carrier's origin.
double reach_of(const crane_obstacle &shape);

}  // namespace crane_properties
