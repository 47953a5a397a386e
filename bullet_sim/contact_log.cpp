#include "bullet_sim/contact_log.hpp"

#include <algorithm>

namespace crane::bullet {
namespace {

constexpr double kRestingTolerancePerRopeLength = 1e-3;

bool same_pair(const BodyPair &one, const BodyPair &other) { return one == other; }

// m; about the size of the crane's workspace.
double farthest_reach(const crane_config &config) {
  const Geometry geometry(config);
  const double level = geometry.slews() ? 2 * geometry.longest_levers()[CRANE_SLEW]
                                        : config.bridge_range[1] - config.bridge_range[0] +
                                              config.trolley_range[1] - config.trolley_range[0];
  return level + config.hoist_range[1];
}

}  // namespace

ContactLog::ContactLog(const crane_config &config, btCollisionWorld &world)
    : proximity_(config, world),
      resting_tolerance_(kRestingTolerancePerRopeLength * config.hoist_range[1]),
      farthest_reach_(farthest_reach(config)) {}

void ContactLog::begin_move(const LoadPose &start, const LoadPose &end) {
  supports_ = proximity_.gaps_within(resting_tolerance_, start);
  for (const Gap &gap : proximity_.gaps_within(resting_tolerance_, end)) supports_.push_back(gap);
}

void ContactLog::observe(double time, const LoadPose &pose) {
  // Only overlaps and a new least gap matter, so the search soon narrows.
  const double reach = std::clamp(report_.least_gap, 0.0, farthest_reach_);
  for (const Gap &gap : proximity_.gaps_within(reach, pose)) {
    if (is_resting(gap)) {
      report_.support_depth = std::max(report_.support_depth, -gap.distance);
      continue;
    }
    report_.least_gap = std::min(report_.least_gap, gap.distance);
    if (gap.distance < 0) record_contact(time, gap);
  }
}

bool ContactLog::is_resting(const Gap &gap) const {
  return gap.body != Body::kPart && gap.distance >= -resting_tolerance_ &&
         std::ranges::any_of(supports_, [&](const Gap &other) { return same_pair(other, gap); });
}

void ContactLog::record_contact(double time, const Gap &gap) {
  const auto known = std::ranges::find_if(
      report_.contacts, [&](const Contact &contact) { return same_pair(contact, gap); });
  if (known == report_.contacts.end()) {
    report_.contacts.push_back({gap, time, -gap.distance});
  } else {
    known->depth = std::max(known->depth, -gap.distance);
  }
}

}  // namespace crane::bullet
