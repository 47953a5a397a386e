// Boxes of the payload's positions, in single precision, which is enough to choose a way.
#pragma once

#include "maths/vector.hpp"

namespace crane_core {

// x, y, z and a 0, so that it fills one vector register.
using Point = Eigen::Array4f;

inline Point point_of(const Vec3 &position) {
  return {static_cast<float>(position.x()), static_cast<float>(position.y()),
          static_cast<float>(position.z()), 0};
}
inline Vec3 position_of(const Point &point) { return {point.x(), point.y(), point.z()}; }

// With each coordinate of `exact` that it is the rounding of. A load in a slot has no room for
// more.
inline Vec3 snapped_to(const Vec3 &exact, const Vec3 &position) {
  return (exact.cast<float>().array() == position.cast<float>().array()).select(exact, position);
}

// In a fixed order, so that every instruction set rounds alike.
inline float sum_of(const Point &point) { return point.x() + point.y() + point.z(); }

struct Cell {
  Point low;
  Point high;

  Point size() const { return high - low; }
  Point middle() const { return 0.5F * (low + high); }
  Point clamp(const Point &point) const { return point.max(low).min(high); }
  Cell grown(const Point &margin) const { return {low - margin, high + margin}; }
  Cell clipped(const Cell &other) const { return {low.max(other.low), high.min(other.high)}; }
  // Along each axis; 0 where they overlap.
  Point distance_to(const Cell &other) const {
    return (other.low - high).max(low - other.high).max(0.0F);
  }
  bool touches(const Cell &other) const { return distance_to(other).maxCoeff() == 0; }

  Cell below(int axis, float at) const {
    Cell half = *this;
    half.high[axis] = at;
    return half;
  }
  Cell above(int axis, float at) const {
    Cell half = *this;
    half.low[axis] = at;
    return half;
  }
};

inline Cell cell_of(const Box &box) { return {point_of(box.low), point_of(box.high)}; }
inline Box box_of(const Cell &cell) { return {position_of(cell.low), position_of(cell.high)}; }

}  // namespace crane_core
