// Separating planes between a solid and a swept body.
#pragma once

#include <span>

#include "world/obstacle.hpp"

namespace crane_core {

// A level box whose centre is anywhere in the convex hull of some points.
struct Sweep {
  std::span<const Vec3> points;
  Vec3 half_size = Vec3::Zero();
  double rise = 0;  // of the box above those points
};

// `gap` is measured along `normal`, which points away from the solid. So whatever the search for
// the normal does, the true distance is never less.
struct Separation {
  Vec3 normal;
  double gap;
};

// Share of a machine's length tolerance to ask of `separate`, so that its error uses little of it.
inline constexpr double kSeparationPrecision = 1.0 / 16;
// In those precisions: down to this depth, an overlap is measured along a good normal too. It must
// cover Machine::slop.
inline constexpr double kDeepestOverlap = 4096;

// Seeks the widest gap by GJK (Gilbert, Johnson and Keerthi, 1988), starting along `hint`. Stops
// once the gap is at least `enough`, surely below `hopeless`, or within `tolerance` of the widest.
Separation separate(const Convex &solid, const Sweep &sweep, const Vec3 &hint, double enough,
                    double hopeless, double tolerance);

// A good first normal for separating a position from a part.
Vec3 outward_hint(const ConvexPart &part, const Vec3 &position);

// The least that the sweep reaches along a unit vector.
inline double rear_of(const Sweep &sweep, const Vec3 &normal) {
  return normal.dot(farthest(sweep.points, -normal)) + normal.z() * sweep.rise -
         normal.cwiseAbs().dot(sweep.half_size);
}

}  // namespace crane_core
