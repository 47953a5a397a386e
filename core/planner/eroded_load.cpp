#include "planner/eroded_load.hpp"

#include <algorithm>

namespace crane_core {
namespace {

Payload eroded(Payload payload, double erosion) {
  if (erosion <= 0) return payload;
  payload.half_size = (payload.half_size.array() - std::max(0.0, erosion - payload.radius)).max(0);
  payload.radius = std::max(0.0, payload.radius - erosion);
  return payload;
}

bool has_turning_load(const Machine &machine) {
  return machine.bodies()[kPayloadBody].on != Member::kBase;
}

std::shared_ptr<const Machine> eroded(const Machine &machine, double erosion) {
  CraneSpec crane = machine.data_sheet();
  if (has_turning_load(machine)) {
    const double radius = crane.payload.half_size.minCoeff();
    crane.payload.half_size = {0, 0, crane.payload.half_size.z() - radius};
    crane.payload.radius += radius;
  }
  crane.payload = eroded(crane.payload, erosion);
  crane.air.damping = 0;
  if (crane.slews()) crane.parts = nullptr;
  return make_machine(crane, machine.instructions());
}

}  // namespace

double girth_of(const ClearanceRule &rule) {
  const Payload &payload = rule.machine.payload();
  return rule.clearance + payload.radius + payload.half_size.minCoeff();
}

ErodedLoad::ErodedLoad(const ClearanceRule &rule, double erosion)
    : machine_(eroded(rule.machine, erosion - rule.clearance)),
      rule_{*machine_, rule.world, std::max(0.0, rule.clearance - erosion), rule.easings,
            rule.nominal},
      is_simplified_(has_turning_load(rule.machine)) {}

Separation ErodedLoad::slack(int body, const ConvexPart &part, const Vec3 &position,
                             const Box &centers) const {
  const double tolerance = machine_->length_tolerance();
  double required = rule_.clearance;
  for (const Easing &easing : rule_.easings) {
    if (easing.zone_meets(centers)) required = std::min(required, easing.gap_for(part, tolerance));
  }
  Separation found = body_separation(*machine_, body, part, FlatState::at_rest(position));
  found.gap += 2 * tolerance - required;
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
