// The exemption that lets a load start or end closer to an obstacle than the clearance, as when it
// stands on one. docs/guarantee.md gives the rule and its reasons.
#pragma once

#include <vector>

#include "machine/machine.hpp"
#include "world/separation.hpp"
#include "world/world.hpp"

namespace crane_core {

// A landing is the end of an earlier plan, which the load can no longer keep away from.
enum class EasedPlace { kStart, kTarget, kLanding };
inline constexpr int kEasedPlaces = 3;

struct Easing {
  enum class Scope {
    kOneObstacle,  // `obstacle`
    kAssemblies,   // that one, and the triangles, cells and voxels of all up to `newest`
    kAnything      // made in another world, whose ids mean nothing here
  };

  // Where: while the payload's centre is within `radius` of this end, measured horizontally.
  EasedPlace place;
  Vec3 position;
  double radius;

  // Which bodies of the crane.
  BodySet bodies;

  // Which convex parts: those in scope that reach up to the plane normal . x = front, and begin no
  // higher than `ceiling`. The plane touches the part that the end was near, and faces the payload.
  Scope scope;
  ObstacleId obstacle;
  ObstacleId newest;
  Vec3 normal;
  double front;
  double ceiling;

  // How much: this gap is enough, in place of the clearance.
  double gap;

  bool zone_holds(const Vec3 &center) const {
    return (center - position).head<2>().squaredNorm() <= square(radius);
  }
  bool zone_meets(const Box &centers) const { return zone_holds(centers.clamp(position)); }
  bool has_in_scope(const ConvexPart &part) const {
    return scope == Scope::kAnything || part.id == obstacle ||
           (scope == Scope::kAssemblies && part.in_assembly && part.id <= newest);
  }
  // The gap that this easing asks from the part, which grows with the part's distance from the
  // plane. Infinite if it does not cover the part.
  double gap_for(const ConvexPart &part, double tolerance) const;
};

// The easings that an end in this state needs. They depend on where the world's convex parts
// are, and not on how those are grouped into obstacles.
std::vector<Easing> easings_at(const Machine &machine, const World &world, double clearance,
                               const FlatState &end, EasedPlace place);

// An easing as it counts for a crane in another world, which never gets more than its own
// clearance and rounding would have allowed.
Easing for_another_world(Easing easing, const Machine &machine, double clearance);

// The widest gap between a part and the payload at `position`; negative if they overlap.
Separation payload_separation(const Machine &machine, const ConvexPart &part, const Vec3 &position);

}  // namespace crane_core
