#include "certification/surroundings.hpp"

#include <algorithm>

namespace crane_core {

Vec3 outward_hint(const Obstacle &obstacle, const Vec3 &position) {
  Vec3 away = position - obstacle.bounds.clamp(position);
  if (away.squaredNorm() == 0) away = position - obstacle.solid.center;
  const double length = away.norm();
  return length > 1e-100 ? Vec3(away / length) : Vec3::UnitZ();
}

void Surroundings::set_ends(const Vec3 &start, const std::optional<Vec3> &target) {
  tolerance_ = crane_.length_tolerance();
  zones_.clear();
  const auto ease_around = [&](const Vec3 &end) {
    all_near(payload_reach({end, end}), [&](const Obstacle &obstacle) {
      const double gap = std::max(payload_gap(obstacle, end), -allowed_overlap());
      if (gap < clearance_) zones_.push_back({obstacle.id, end.head<2>(), gap});
      return true;
    });
  };
  ease_around(start);
  if (target) ease_around(*target);
}

double Surroundings::required_gap(const Obstacle &obstacle, std::span<const Vec3> positions) const {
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

double Surroundings::payload_gap(const Obstacle &obstacle, const Vec3 &position) const {
  const Payload &payload = crane_.payload;
  return separate(obstacle.solid, {{&position, 1}, payload.half_size},
                  outward_hint(obstacle, position), kInfinity, -kInfinity, tolerance_ / 16)
             .gap -
         payload.radius;
}

}  // namespace crane_core
