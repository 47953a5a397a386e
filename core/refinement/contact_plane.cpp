#include "refinement/contact_plane.hpp"

#include <algorithm>

namespace crane_core {

ContactPlane::ContactPlane(const Surroundings &surroundings, const Vec3 &reach,
                           const ConvexPart &obstacle, bool by_rope, const Vec3 &near)
    : surroundings_(&surroundings),
      reach_(&reach),
      obstacle_(obstacle),
      by_rope_(by_rope),
      is_eased_(std::any_of(surroundings.eased_zones().begin(), surroundings.eased_zones().end(),
                            [&](const EasedZone &zone) { return zone.obstacle == obstacle.id; })) {
  place(outward_hint(obstacle, near));
}

void ContactPlane::place(const Vec3 &normal) {
  const Payload &payload = surroundings_->crane().payload;
  const double body = by_rope_ ? surroundings_->rope_thickness() * normal.head<2>().lpNorm<1>()
                               : normal.cwiseAbs().dot(payload.half_size) + payload.radius;
  normal_ = normal;
  extent_ = obstacle_.solid.extent(normal);
  offset_ = extent_ + body + surroundings_->clearance() - surroundings_->tolerance() / 2;
  scale_ = 1 / normal.cwiseAbs().dot(*reach_);
}

// An eased zone's relief ends abruptly at its edge; here it fades smoothly, well inside. In metres.
ContactPlane::Slack ContactPlane::relief_at(const Vec3 &position) const {
  const double radius = 0.75 * surroundings_->eased_radius();
  const double falloff = radius > 0 ? 1 / square(radius) : 0;
  Slack relief{0, Vec3::Zero()};
  for (const EasedZone &zone : surroundings_->eased_zones()) {
    const double depth = surroundings_->clearance() - zone.gap;
    const Eigen::Vector2d away = position.head<2>() - zone.center;
    const double inside = std::max(0.0, 1 - falloff * away.squaredNorm());
    if (zone.obstacle != obstacle_.id || depth * square(inside) <= relief.value) continue;
    relief.value = depth * square(inside);
    relief.by_payload.head<2>() = -4 * depth * inside * falloff * away;
  }
  return relief;
}

ContactPlane::Slack ContactPlane::slack(const Pose &pose, int end) const {
  Slack slack = is_eased_ ? relief_at(pose.position[kPayload]) : Slack{0, Vec3::Zero()};
  slack.value += normal_.dot(pose.position[end]) - offset_ - margin_;
  if (end == kPayload) slack.by_payload += normal_;
  return {slack.value * scale_, slack.by_payload * scale_};
}

double ContactPlane::least_slack(const Segment &segment) const {
  double least = kInfinity;
  for (int end = 0; end < end_count(); ++end) {
    least = std::min({least, slack(segment.first, end).value, slack(segment.last, end).value});
  }
  return least;
}

Separation ContactPlane::widest(const Segment &segment) const {
  const std::array<Vec3, 4> points = {
      segment.first.position[kPayload], segment.last.position[kPayload],
      segment.first.position[kPivot], segment.last.position[kPivot]};
  const Sweep sweep = by_rope_
                          ? Sweep{points}
                          : Sweep{{points.data(), 2}, surroundings_->crane().payload.half_size};
  return separate(obstacle_.solid, sweep, normal_, kInfinity, -kInfinity,
                  1e-6 * reach_->minCoeff());
}

void ContactPlane::follow(const Segment &segment) {
  const Separation found = widest(segment);
  // From inside, the nearest way out may be through a thin wall.
  const bool is_outside = found.gap + obstacle_.solid.radius > 0;
  if (is_outside && found.normal.dot(normal_) > -0.1 && found.normal != normal_)
    place(found.normal);
}

void ContactPlane::set_margin(const Segment &segment, double seconds, double extra) {
  // Between approaching and leaving, the curve dips below both collocation points.
  double speed = 0;
  for (int end = 0; end < end_count(); ++end) {
    speed = std::max(speed, std::min(-normal_.dot(segment.first.velocity[end]),
                                     normal_.dot(segment.last.velocity[end])));
  }
  margin_ = speed * seconds / 3 + extra / scale_;
}

bool ContactPlane::shields(ObstacleId id, double extent, bool by_rope,
                           const Segment &segment) const {
  const double tolerance = surroundings_->tolerance();
  if (is_eased_ && id != obstacle_.id) return false;
  if (by_rope == by_rope_) return extent <= extent_ + tolerance;
  // The rope's foot is the payload's centre, which this plane holds.
  const double needed = extent + surroundings_->clearance();
  return by_rope && offset_ >= needed - tolerance &&
         normal_.dot(segment.first.position[kPivot]) >= needed &&
         normal_.dot(segment.last.position[kPivot]) >= needed;
}

}  // namespace crane_core
