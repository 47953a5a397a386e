// Separating planes between a solid and a swept body.
#pragma once

#include <span>

#include "world/obstacle.hpp"

namespace crane_core {

// The convex hull of a shape's core at each of some points, grown by a box along the axes.
struct Sweep {
  std::span<const Vec3> points;
  Vec3 half_size = Vec3::Zero();
  double rise = 0;                // of the box above those points
  const Convex *shape = nullptr;  // or else a point
  // Linear maps about the origin, for one point each and then over again; none stands for the
  // identity. The first turn the shape, and the second the solid that the sweep is separated from.
  std::span<const Mat3> axes = {};
  std::span<const Mat3> solid_axes = {};

  bool is_plain() const { return shape == nullptr && solid_axes.empty(); }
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
double rear_of(const Sweep &sweep, const Vec3 &normal);

// The gap along that unit vector.
double gap_along(const Convex &solid, const Sweep &sweep, const Vec3 &normal);

// The points of the two cores that decide the gap, each in its own frame.
struct Witnesses {
  Separation separation;
  Vec3 on_shape;
  Vec3 on_solid;
};

// Like `separate` for the widest gap. Where a face or an edge is nearest, this tells where on it.
Witnesses find_witnesses(const Convex &solid, const Sweep &sweep, const Vec3 &hint,
                         double tolerance);

}  // namespace crane_core
