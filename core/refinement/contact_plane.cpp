#include "refinement/contact_plane.hpp"

#include <algorithm>

#include "refinement/box_normal.hpp"

namespace crane_core {

ContactPlane::ContactPlane(const ClearanceRule &rule, const Vec3 &reach, const ConvexPart &part,
                           int body, const Vec3 &near)
    : rule_(&rule), reach_(&reach), part_(part), body_(&rule.machine.bodies()[body]) {
  if (is_part(part.id)) carrier_ = rule.machine.bodies()[body_of_part(part.id)].on;
  is_posed_ = body_->on != Member::kBase || carrier_ != Member::kBase;
  // As if it owed nothing, which is about the most that the certificate adds.
  thickening_ = (rule.machine.least_half_width() - body_->half_width.array()).max(0);
  thickening_.z() = 0;  // that is only ever upwards, and margins cover it
  for (const Easing &easing : rule.easings) {
    if (!contains(easing.bodies, body) || !easing.has_in_scope(part)) continue;
    double gap = easing.gap_for(part, rule.machine.length_tolerance());
    // A block may stand out of the easing's plane although its nearest voxels do not.
    if (part.has_several_voxels()) {
      const double at_end = body_separation(rule.machine, body_->is_part() ? body : kPayloadBody,
                                            part, FlatState::at_rest(easing.position))
                                .gap;
      gap = std::min(gap, std::max(easing.gap, at_end));
    }
    Relief &relief = reliefs_[static_cast<int>(easing.place)];
    if (rule.clearance - gap <= relief.depth) continue;
    relief = {&easing, rule.clearance - gap};
    is_eased_ = true;
  }
  place(outward_hint(part, near));
}

void ContactPlane::place(const Vec3 &normal) {
  double width = normal.cwiseAbs().dot(body_->half_size + thickening_) + body_->radius;
  if (body_->has_shape && !is_posed_) width += body_->shape.solid.extent(-normal);
  normal_ = normal;
  extent_ = carrier_ == Member::kBase ? part_.solid.extent(normal) : part_.solid.radius;
  offset_ = extent_ + width + rule_->clearance - rule_->machine.length_tolerance() / 2;
  scale_ = 1 / normal.cwiseAbs().dot(*reach_);
}

void ContactPlane::adopt(const Widest &plane, const Segment &segment) {
  place(plane.normal);
  if (!is_posed_) return;
  on_shape_ = plane.on_shape;
  on_solid_ = plane.on_solid;
  overhang_ = overhang_in(segment);
}

double ContactPlane::posed_height(const Pose &pose, int anchor) const {
  const CraneSpec &crane = rule_->machine.data_sheet();
  const Vec3 &top = pose.position[kRopeTop];
  Vec3 point = frame_of(crane, body_->on, top).to_world(on_shape_);
  if (!body_->is_part()) point += pose.position[anchor];
  if (carrier_ != Member::kBase) point -= frame_of(crane, carrier_, top).to_world(on_solid_);
  return normal_.dot(point);
}

Vec3 ContactPlane::posed_by_top(const Pose &pose, int anchor) const {
  const CraneSpec &crane = rule_->machine.data_sheet();
  const Vec3 &top = pose.position[kRopeTop];
  Vec3 gradient = frame_gradient(crane, body_->on, top, on_shape_, normal_) -
                  frame_gradient(crane, carrier_, top, on_solid_, normal_);
  if (!body_->is_part() && anchor == kRopeTop) gradient += normal_;
  return gradient;
}

double ContactPlane::overhang_in(const Segment &segment) const {
  if (!rule_->machine.data_sheet().slews()) return 0;
  const SweptShape shape(rule_->machine, *body_, ends_of(segment).paths(), part_.id);
  Sweep sweep = shape.sweep();
  sweep.half_size.setZero();
  double held = kInfinity;
  for (int anchor = body_->first_anchor; anchor < body_->end_anchor(); ++anchor) {
    held =
        std::min({held, posed_height(segment.first, anchor), posed_height(segment.last, anchor)});
  }
  return std::max(0.0, held - extent_ - gap_along(part_.solid, sweep, normal_));
}

// An easing ends abruptly at its zone's edge. Newton steps need a slope, so here it fades.
ContactPlane::Slack ContactPlane::relief_at(const Vec3 &position) const {
  // Share of the zone's radius. Nearer to 1, the curve between two collocation points would leave
  // the zone too low; much less would slow the lift-off.
  constexpr double kFadedAt = 0.75;
  Slack relief{0, Vec3::Zero()};
  for (const auto &[easing, depth] : reliefs_) {
    if (easing == nullptr) continue;
    const double falloff = 1 / square(kFadedAt * easing->radius);
    const Eigen::Vector2d away = (position - easing->position).head<2>();
    const double inside = std::max(0.0, 1 - falloff * away.squaredNorm());
    if (depth * square(inside) <= relief.value) continue;
    relief.value = depth * square(inside);
    relief.by_payload.head<2>() = -4 * depth * inside * falloff * away;
  }
  return relief;
}

ContactPlane::Widest ContactPlane::widest(const Segment &segment) const {
  // The normal need not be exact: the plane touches the part whichever way it faces.
  constexpr double kPrecision = 1e-6;  // share of the reach
  const double precision = kPrecision * reach_->minCoeff();
  if (is_posed_ || body_->has_shape) {
    const SweptShape shape(rule_->machine, *body_, ends_of(segment).paths(), part_.id);
    Sweep sweep = shape.sweep();
    sweep.half_size = body_->half_size;
    const auto [found, on_shape, on_solid] = find_witnesses(part_.solid, sweep, normal_, precision);
    return {found.normal, found.gap + part_.solid.radius > 0, on_shape, on_solid};
  }
  std::array<Vec3, 2 * kMaxAnchors> points;
  size_t count = 0;
  for (int anchor = body_->first_anchor; anchor < body_->end_anchor(); ++anchor) {
    points[count++] = segment.first.position[anchor];
    points[count++] = segment.last.position[anchor];
  }
  const Sweep sweep{{points.data(), count}, body_->half_size};
  if (const std::optional<Vec3> normal = normal_from_box(part_.solid, sweep))
    return {*normal, true};
  const Separation found = separate(part_.solid, sweep, normal_, kInfinity, -kInfinity, precision);
  return {found.normal, found.gap + part_.solid.radius > 0};
}

void ContactPlane::face(const Segment &segment) { adopt(widest(segment), segment); }

void ContactPlane::follow(const Segment &segment) {
  // The cosine of the largest turn: a little past a right angle, which rounds the edge of a box but
  // does not flip to the far side of a wall.
  constexpr double kLargestTurn = -0.1;
  const Widest plane = widest(segment);
  // From inside, the nearest way out may be through a thin wall.
  if (!plane.is_outside || !(plane.normal.dot(normal_) > kLargestTurn)) return;
  if (is_posed_ || plane.normal != normal_) adopt(plane, segment);
}

void ContactPlane::set_margin(const Segment &segment, double seconds, double extra) {
  // Between approaching and leaving, the curve dips below both collocation points. A parabola would
  // dip by a quarter of speed * seconds, and a third leaves some room.
  double speed = 0;
  for (int anchor = body_->first_anchor; anchor < body_->end_anchor(); ++anchor) {
    const auto rate_at = [&](const Pose &pose) {
      if (!is_posed_) return normal_.dot(pose.velocity[anchor]);
      return posed_by_top(pose, anchor).dot(pose.velocity[kRopeTop]) +
             (anchor == kPayloadCenter ? normal_.dot(pose.velocity[anchor]) : 0);
    };
    speed = std::max(speed, std::min(-rate_at(segment.first), rate_at(segment.last)));
  }
  // The certificate's hulls overhang too, and each halving of an arc only halves that. With a
  // smaller share it needs more planes, and a larger one keeps needless distance.
  constexpr double kShareOfOverhang = 1.0 / 8;
  margin_ = speed * seconds / 3 + extra / scale_ + kShareOfOverhang * overhang_;
}

bool ContactPlane::shields(ObstacleId id, double extent, const Body &body,
                           const Segment &segment) const {
  const double tolerance = rule_->machine.length_tolerance();
  if ((is_eased_ && id != part_.id) || is_part(id) || is_part(part_.id)) return false;
  if (&body == body_) return extent + overhang_ <= extent_ + tolerance;
  // The rope's foot is the payload's centre, which the payload's plane holds.
  const std::span<const Body> bodies = rule_->machine.bodies();
  const double needed = extent + rule_->clearance;
  return body_ == &bodies[kPayloadBody] && &body == &bodies[kRopeBody] &&
         offset_ >= needed - tolerance && normal_.dot(segment.first.position[kRopeTop]) >= needed &&
         normal_.dot(segment.last.position[kRopeTop]) >= needed;
}

}  // namespace crane_core
