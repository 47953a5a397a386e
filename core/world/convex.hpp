// A convex solid: a core shape in any pose, grown by a radius.
#pragma once

#include <array>
#include <cmath>
#include <span>

#include "maths/vector.hpp"

namespace crane_core {

struct Convex {
  enum class Core {
    kBox,        // spheres and capsules too, as a point or a segment with a radius
    kCylinder,   // about its own z axis
    kHalfSpace,  // all below its own x-y plane
    kHull,       // of `points`
    kTriangle,   // `corners`
    kPrism       // all between `corners` and its own x-y plane
  };

  Core core = Core::kBox;
  Vec3 center = Vec3::Zero();
  Mat3 axes = Mat3::Identity();   // its own axes, as columns
  Vec3 half_size = Vec3::Zero();  // a cylinder's are its radius twice, then half its height
  double radius = 0;
  std::span<const Vec3> points = {};  // in its own frame; not owned
  std::array<Vec3, 3> corners = {Vec3::Zero(), Vec3::Zero(), Vec3::Zero()};  // in the world

  // A point of the core that lies farthest along `direction`. A half-space has one only along its
  // normal, and otherwise gives a point beyond any crane's reach.
  Vec3 support(const Vec3 &direction) const {
    if (core > Core::kCylinder) return support_of_polyhedron(direction);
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

  Box bounds() const;

 private:
  Vec3 support_of_polyhedron(const Vec3 &direction) const;
};

// The first of the points that lie farthest along `direction`.
inline const Vec3 &farthest(std::span<const Vec3> points, const Vec3 &direction) {
  const Vec3 *best = points.data();
  double most = -kInfinity;
  for (const Vec3 &point : points) {
    const double along = point.dot(direction);
    if (along > most) {
      most = along;
      best = &point;
    }
  }
  return *best;
}

}  // namespace crane_core
