// Vectors and axis-aligned boxes.
#pragma once

#include <Eigen/Core>
#include <limits>

#include "maths/lanes.hpp"

namespace crane_core {

using Vec3 = Eigen::Vector3d;
using Mat3 = Eigen::Matrix3d;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
// Anything shorter is not safe to divide by.
inline constexpr double kTinyLength = 1e-100;

constexpr double square(double value) { return value * value; }

inline Vec3 cross(const Vec3 &a, const Vec3 &b) {
  return {a.y() * b.z() - a.z() * b.y(), a.z() * b.x() - a.x() * b.z(),
          a.x() * b.y() - a.y() * b.x()};
}

// Empty until something is included.
struct Box {
  Vec3 low = Vec3::Constant(kInfinity);
  Vec3 high = Vec3::Constant(-kInfinity);

  CRANE_INLINE void include(const Vec3 &point) {
    low = low.cwiseMin(point);
    high = high.cwiseMax(point);
  }
  CRANE_INLINE void include(const Box &box) {
    low = low.cwiseMin(box.low);
    high = high.cwiseMax(box.high);
  }
  CRANE_INLINE Box grown(const Vec3 &margin) const { return {low - margin, high + margin}; }
  CRANE_INLINE Box grown(double margin) const { return grown(Vec3::Constant(margin)); }
  Box clipped(const Box &other) const {
    return {low.cwiseMax(other.low), high.cwiseMin(other.high)};
  }
  Vec3 clamp(const Vec3 &point) const { return point.cwiseMax(low).cwiseMin(high); }
  Vec3 size() const { return high - low; }
  bool empty() const { return low.x() > high.x(); }
  CRANE_INLINE bool overlaps(const Box &other) const {
    return low.x() <= other.high.x() && other.low.x() <= high.x() && low.y() <= other.high.y() &&
           other.low.y() <= high.y() && low.z() <= other.high.z() && other.low.z() <= high.z();
  }
};

}  // namespace crane_core
