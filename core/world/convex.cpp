#include "world/convex.hpp"

namespace crane_core {
namespace {

// Beyond every length that the ABI accepts, yet safe to square.
constexpr double kFarAway = 1e15;

Vec3 foot_of(const Convex &prism, const Vec3 &corner) {
  const Vec3 up = prism.axes.col(2);
  return corner - up * up.dot(corner - prism.center);
}

Box half_space_bounds(const Convex &solid) {
  Box box = Box{Vec3::Zero(), Vec3::Zero()}.grown(kFarAway);
  const Vec3 normal = solid.axes.col(2);
  Eigen::Index axis = 0;
  normal.cwiseAbs().maxCoeff(&axis);
  if (normal[(axis + 1) % 3] != 0 || normal[(axis + 2) % 3] != 0) return box;
  (normal[axis] > 0 ? box.high : box.low)[axis] = solid.center[axis] + normal[axis] * solid.radius;
  return box;
}

}  // namespace

Vec3 Convex::support_of_polyhedron(const Vec3 &direction) const {
  if (core == Core::kTriangle) return farthest(corners, direction);
  if (core == Core::kPrism) {
    if (direction.dot(axes.col(2)) >= 0) return farthest(corners, direction);
    const std::array feet = {foot_of(*this, corners[0]), foot_of(*this, corners[1]),
                             foot_of(*this, corners[2])};
    return farthest(feet, direction);
  }
  const Vec3 local = axes.transpose() * direction;
  if (core == Core::kHull) return center + axes * farthest(points, local);

  const bool along_normal = local.head<2>().norm() <= 1e-14 * local.z();  // but for rounding
  if (along_normal) return center;
  return center + axes * Vec3(std::copysign(kFarAway, local.x()),
                              std::copysign(kFarAway, local.y()), local.z() < 0 ? -kFarAway : 0);
}

Box Convex::bounds() const {
  if (core == Core::kHalfSpace) return half_space_bounds(*this);
  if (core == Core::kBox)
    return Box{center, center}.grown(axes.cwiseAbs() * half_size).grown(radius);
  Box box;
  if (core == Core::kTriangle || core == Core::kPrism) {
    for (const Vec3 &corner : corners) {
      box.include(corner);
      if (core == Core::kPrism) box.include(foot_of(*this, corner));
    }
    return box.grown(radius);
  }
  for (int axis = 0; axis < 3; ++axis) {
    box.low[axis] = -extent(-Vec3::Unit(axis));
    box.high[axis] = extent(Vec3::Unit(axis));
  }
  return box;
}

}  // namespace crane_core
