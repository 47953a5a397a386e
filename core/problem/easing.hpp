// The exemption that lets a load start or end closer to an obstacle than the clearance, as when it
// stands on one. docs/guarantee.md gives the rule and its reasons.
#pragma once

#include <vector>

#include "problem/swept_shape.hpp"
#include "world/world.hpp"

namespace crane_core {

// A landing is the end of an earlier plan, which the load can no longer keep away from. An escape's
// easings are those of escape.hpp, and those of the place where it brings the load to rest.
enum class EasedPlace { kStart, kTarget, kLanding, kEscape };
inline constexpr int kEasedPlaces = 4;

struct Easing {
  enum class Scope {
    kOneObstacle,  // `obstacle`
    kAssemblies,   // that one, and the triangles, cells and voxels of all up to `newest`
    kEverything,   // that one and all up to `newest`, wherever they are: the plane does not count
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

  bool operator==(const Easing &) const = default;

  bool zone_holds(const Vec3 &center) const {
    return (center - position).head<2>().squaredNorm() <= square(radius);
  }
  bool zone_meets(const Box &centers) const { return zone_holds(centers.clamp(position)); }
  bool has_in_scope(const ConvexPart &part) const {
    return (scope == Scope::kAnything && !is_part(part.id)) || part.id == obstacle ||
           (part.id <= newest &&
            (scope == Scope::kEverything || (scope == Scope::kAssemblies && part.in_assembly)));
  }
  // The gap that this easing asks from the part, which grows with the part's distance from the
  // plane. Infinite if it does not cover the part.
  double gap_for(const ConvexPart &part, double tolerance) const;
};

// The easings that an end in this state needs. They depend on where the world's convex parts
// are, and not on how those are grouped into obstacles.
std::vector<Easing> easings_at(const Machine &machine, const World &world, double clearance,
                               const FlatState &end, EasedPlace place);

// Those that its rope and the crane's parts would need besides. An ordinary end gets none of them,
// and is refused.
std::vector<Easing> rope_easings_at(const Machine &machine, const World &world, double clearance,
                                    const FlatState &end, EasedPlace place);

// This gap is enough for payload and rope, everywhere, from all that is in the world now.
Easing easing_of_everything(const World &world, const Vec3 &position, EasedPlace place, double gap);

// Likewise for the moving parts, and for payload and rope from the parts.
std::vector<Easing> easings_of_all_parts(const Machine &machine, const World &world,
                                         const Vec3 &position, EasedPlace place, double gap);

// An easing as it counts for a crane in another world, which never gets more than its own
// clearance and rounding would have allowed.
Easing for_another_world(Easing easing, const Machine &machine, double clearance);

// The widest gap between a part and the payload at rest there; negative if they overlap.
Separation payload_separation(const Machine &machine, const ConvexPart &part, const Vec3 &position);

}  // namespace crane_core
