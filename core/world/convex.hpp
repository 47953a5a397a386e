// A convex solid: a core shape in any pose, grown by a radius.
#pragma once

#include <cmath>

#include "maths/vector.hpp"

namespace crane_core {

struct Convex {
  enum class Core { kBox, kCylinder };

  Core core = Core::kBox;
  Vec3 center = Vec3::Zero();
  Mat3 axes = Mat3::Identity();   // its own axes, as columns
  Vec3 half_size = Vec3::Zero();  // a cylinder's are its radius twice, then half its height
  double radius = 0;

  // A point of the core that lies farthest along `direction`.
  Vec3 support(const Vec3 &direction) const {
    const Vec3 local = axes.transpose() * direction;
    Vec3 corner(std::copysign(half_size.x(), local.x()), std::copysign(half_size.y(), local.y()),
                std::copysign(half_size.z(), local.z()));
    if (core == Core::kCylinder) {
      const double across = local.head<2>().norm();
      corner.head<2>() = local.head<2>() * (across > 0 ? half_size.x() / across : 0);
    }
    return center + axes * corner;
  }

  // How far the solid reaches along a unit vector.
  double extent(const Vec3 &normal) const { return normal.dot(support(normal)) + radius; }

  Box bounds() const {
    Box box;
    for (int axis = 0; axis < 3; ++axis) {
      box.low[axis] = -extent(-Vec3::Unit(axis));
      box.high[axis] = extent(Vec3::Unit(axis));
    }
    return box;
  }
};

}  // namespace crane_core
