// The obstacles as this crane meets them: which are near, and what gap each is owed.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "crane/crane.hpp"
#include "world/separation.hpp"
#include "world/world.hpp"

namespace crane_core {

// Around a start or target that is closer to an obstacle than the clearance, its gap is enough.
// For an assembly that is the gap to its nearest part, and it holds for all its parts.
struct EasedZone {
  ObstacleId obstacle;
  Eigen::Vector2d center;
  double gap;
};

class Surroundings {
 public:
  // Keeps references to both.
  Surroundings(const Crane &crane, const World &world, double clearance)
      : crane_(crane),
        world_(world),
        clearance_(clearance),
        tolerance_(crane.length_tolerance()),
        allowed_overlap_(crane.slop()) {}

  const Crane &crane() const { return crane_; }
  const World &world() const { return world_; }
  double clearance() const { return clearance_; }
  double tolerance() const { return tolerance_; }
  double allowed_overlap() const { return allowed_overlap_; }
  // The least that the rope keeps sideways from whatever may be thin. Rounding is forgiven, so a
  // rope without any would slip through a sheet, or through the seam between two parts.
  double rope_thickness() const { return 4 * tolerance_; }
  bool may_be_thin(const ConvexPart &obstacle) const;
  double eased_radius() const { return 2 * clearance_; }
  std::span<const EasedZone> eased_zones() const { return zones_; }

  // Call before any query, and again when the world or the payload has changed.
  void set_ends(const Vec3 &start, const std::optional<Vec3> &target);
  // Treats one more place as an end, until the ends are set again.
  void ease_around(const Vec3 &end);

  // The gap owed everywhere in the hull of these payload positions.
  double required_gap(const ConvexPart &obstacle, std::span<const Vec3> positions) const;
  // Whether an eased zone of that obstacle may hold some of these payload positions.
  bool eases_near(ObstacleId obstacle, const Box &centers) const;
  // Negative if they overlap.
  double payload_gap(const ConvexPart &obstacle, const Vec3 &position) const;

  // What the payload fills, clearance included, while its centre is in the box.
  Box payload_reach(const Box &centers) const {
    return centers.grown(crane_.payload.half_size).grown(crane_.payload.radius + clearance_);
  }
  // Likewise the rope, whose pivot is at most `lean` to the side.
  Box rope_reach(const Box &centers, double lean) const {
    Box reach = centers.grown(Vec3(lean, lean, 0));
    reach.high.z() = crane_.rail_height;
    return reach.grown(clearance_ + rope_thickness());
  }

 private:
  // The least payload gap to any part of the body, or `limit` if that is less.
  double least_gap(const Obstacle &body, const Vec3 &position, double limit) const;

  const Crane &crane_;
  const World &world_;
  double clearance_;
  double tolerance_;
  double allowed_overlap_;
  std::vector<EasedZone> zones_;
};

// A good first normal for separating a position from an obstacle.
Vec3 outward_hint(const ConvexPart &obstacle, const Vec3 &position);

}  // namespace crane_core
