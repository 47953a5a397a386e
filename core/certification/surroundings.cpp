#include "certification/surroundings.hpp"

#include <algorithm>

namespace crane_core {

Vec3 outward_hint(const ConvexPart &obstacle, const Vec3 &position) {
  if (obstacle.solid.core == Convex::Core::kHalfSpace) return obstacle.solid.axes.col(2);
  Vec3 away = position - obstacle.bounds.clamp(position);
  if (away.squaredNorm() == 0) away = position - obstacle.solid.center;
  const double length = away.norm();
  return length > 1e-100 ? Vec3(away / length) : Vec3::UnitZ();
}

bool Surroundings::may_be_thin(const ConvexPart &obstacle) const {
  const Convex &solid = obstacle.solid;
  if (obstacle.in_assembly || solid.core == Convex::Core::kHull) return true;
  return solid.core != Convex::Core::kHalfSpace &&
         solid.half_size.minCoeff() + solid.radius < 2 * allowed_overlap_;
}

void Surroundings::set_ends(const Vec3 &start, const std::optional<Vec3> &target) {
  zones_.clear();
  ease_around(start);
  if (target) ease_around(*target);
}

void Surroundings::ease_around(const Vec3 &end) {
  const Box reach = payload_reach({end, end});
  const auto meets = [&](const Box &bounds) { return bounds.overlaps(reach); };
  world_.all_obstacles(meets, [&](const Obstacle &body) {
    const double gap = std::max(least_gap(body, end, clearance_), -allowed_overlap());
    if (gap < clearance_) zones_.push_back({body.whole().id, end.head<2>(), gap});
    return true;
  });
}

double Surroundings::least_gap(const Obstacle &body, const Vec3 &position, double limit) const {
  if (body.assembly() == nullptr) return std::min(limit, payload_gap(body.whole(), position));
  const auto may_be_nearer = [&](const ConvexPart &group) {
    return payload_gap(group, position) < limit - tolerance_ / 4;
  };
  const auto measure = [&](const ConvexPart &part) {
    limit = std::min(limit, payload_gap(part, position));
    return limit > -allowed_overlap();
  };
  body.all_that_matter(payload_reach({position, position}), position, may_be_nearer, measure);
  return limit;
}

bool Surroundings::eases_near(ObstacleId obstacle, const Box &centers) const {
  return std::any_of(zones_.begin(), zones_.end(), [&](const EasedZone &zone) {
    if (zone.obstacle != obstacle) return false;
    const Vec3 nearest = centers.clamp({zone.center.x(), zone.center.y(), 0});
    return (nearest.head<2>() - zone.center).squaredNorm() <= square(eased_radius());
  });
}

double Surroundings::required_gap(const ConvexPart &obstacle,
                                  std::span<const Vec3> positions) const {
  double required = clearance_;
  for (const EasedZone &zone : zones_) {
    if (zone.obstacle != obstacle.id) continue;
    const auto inside = [&](const Vec3 &position) {
      return (position.head<2>() - zone.center).squaredNorm() <= square(eased_radius());
    };
    // Without a clearance the zone has no width, yet a load sunk in by rounding must get out.
    if (clearance_ == 0 || std::all_of(positions.begin(), positions.end(), inside)) {
      required = std::min(required, zone.gap);
    }
  }
  return required;
}

double Surroundings::payload_gap(const ConvexPart &obstacle, const Vec3 &position) const {
  const Payload &payload = crane_.payload;
  return separate(obstacle.solid, {{&position, 1}, payload.half_size},
                  outward_hint(obstacle, position), kInfinity, -kInfinity, tolerance_ / 16)
             .gap -
         payload.radius;
}

}  // namespace crane_core
