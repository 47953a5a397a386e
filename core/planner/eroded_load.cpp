#include "planner/eroded_load.hpp"

#include <algorithm>

#include "refinement/contacts.hpp"

namespace crane_core {
namespace {

Payload eroded(Payload payload, double erosion) {
  if (erosion <= 0) return payload;
  payload.half_size = (payload.half_size.array() - std::max(0.0, erosion - payload.radius)).max(0);
  payload.radius = std::max(0.0, payload.radius - erosion);
  return payload;
}

}  // namespace

double girth_of(const ClearanceRule &rule) {
  const Payload &payload = rule.machine.payload();
  return rule.clearance + payload.radius + payload.half_size.minCoeff();
}

ErodedLoad::ErodedLoad(const ClearanceRule &rule, double erosion)
    : machine_(rule.machine.with_payload(eroded(rule.machine.payload(), erosion - rule.clearance))
                   ->with_air({0, rule.machine.air().wind_force})),
      rule_{*machine_, rule.world, std::max(0.0, rule.clearance - erosion), rule.easings} {}

Separation ErodedLoad::slack(int body, const ConvexPart &part, const Vec3 &position,
                             const Box &centers) const {
  const Body &shape = machine_->bodies()[body];
  Pose pose;
  pose.position[kPayloadCenter] = position;
  if (body != kPayloadBody) pose = resting_pose(*machine_, position);
  const Sweep sweep{std::span(pose.position).subspan(shape.first_anchor, shape.anchor_count),
                    shape.half_size};
  const double tolerance = machine_->length_tolerance();
  double required = rule_.clearance;
  for (const Easing &easing : rule_.easings) {
    if (easing.zone_meets(centers)) required = std::min(required, easing.gap_for(part, tolerance));
  }
  Separation found = separate(part.solid, sweep, outward_hint(part, position), kInfinity,
                              -kInfinity, kSeparationPrecision * tolerance);
  found.gap += 2 * tolerance - shape.radius - required;
  return found;
}

ErodedLoad::Corner ErodedLoad::worst_corner(int body, const ConvexPart &part, const Box &box,
                                            double enough) const {
  Corner worst{box.low, {Vec3::UnitZ(), -kInfinity}};
  for (int corner = 0; corner < 8 && worst.slack.gap < enough; ++corner) {
    Vec3 position = box.low;
    for (int axis = 0; axis < 3; ++axis) {
      if (contains(corner, axis)) position[axis] = box.high[axis];
    }
    const Separation found = slack(body, part, position, box);
    if (!(found.gap <= worst.slack.gap)) worst = {position, found};
  }
  return worst;
}

}  // namespace crane_core
