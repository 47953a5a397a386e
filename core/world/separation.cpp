#include "world/separation.hpp"

#include "world/simplex.hpp"

namespace crane_core {
namespace {

constexpr int kMostSteps = 48;

// The least offset along `direction` from a point of the solid's core to a point of the sweep.
Vec3 least_offset(const Convex &solid, const Sweep &sweep, const Vec3 &direction) {
  const Vec3 *lowest = sweep.points.data();
  double least = kInfinity;
  for (const Vec3 &point : sweep.points) {
    const double along = point.dot(direction);
    if (along < least) {
      least = along;
      lowest = &point;
    }
  }
  Vec3 offset = *lowest - solid.support(direction);
  for (int axis = 0; axis < 3; ++axis) {
    offset[axis] -= std::copysign(sweep.half_size[axis], direction[axis]);
  }
  return offset;
}

}  // namespace

Separation separate(const Convex &solid, const Sweep &sweep, const Vec3 &hint, double enough,
                    double hopeless, double tolerance) {
  Separation best{Vec3::UnitZ(), -kInfinity};
  const auto measure = [&](const Vec3 &normal) {
    Vec3 offset = least_offset(solid, sweep, normal);
    const double gap = offset.dot(normal) - solid.radius;
    if (gap > best.gap) best = {normal, gap};
    return offset;
  };

  Simplex simplex;
  Vec3 normal = hint;
  double shortest = kInfinity;
  for (int step = 0; step < kMostSteps; ++step) {
    const Vec3 offset = measure(normal);
    if (best.gap >= enough || shortest - solid.radius - best.gap <= tolerance) return best;
    const Vec3 nearest = simplex.add(offset);
    const double distance = nearest.norm();
    if (distance - solid.radius < hopeless) return best;
    if (distance <= tolerance || !(distance < shortest)) break;
    shortest = distance;
    normal = nearest / distance;
  }
  if (best.gap + solid.radius > tolerance) return best;

  // GJK has no normal for shapes that touch, but a load rests on a face: one of its own or theirs.
  for (int axis = 0; axis < 3; ++axis) {
    for (const double side : {1.0, -1.0}) {
      measure(side * Vec3::Unit(axis));
      measure(side * solid.axes.col(axis));
    }
  }
  return best;
}

}  // namespace crane_core
