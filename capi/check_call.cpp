// Certifying a trajectory against the world as it is now.
#include <algorithm>
#include <tuple>

#include "field_checks.hpp"
#include "planner_handle.hpp"
#include "report_fields.hpp"
#include "sized_structs.hpp"
#include "transfer.hpp"

using namespace crane_abi;
using namespace crane_core;

namespace {

uint32_t verdict_of_hit(int body) {
  if (body >= kFirstPartBody) return CRANE_VERDICT_PART_HIT;
  return body == kRopeBody ? CRANE_VERDICT_ROPE_HIT : CRANE_VERDICT_PAYLOAD_HIT;
}

crane_check check_of(const Check &found) {
  crane_check check{};
  const std::optional<Fault> &fault = found.fault;
  check.verdict = fault ? CRANE_VERDICT_LIMIT : CRANE_VERDICT_CLEAR;
  check.time = fault ? fault->time : kInfinity;
  if (fault && fault->kind == Fault::Kind::kHit) {
    check.verdict = verdict_of_hit(fault->body);
    write_pair(fault->body, fault->obstacle, check.part, check.obstacle);
  }
  if (found.report) write_report(*found.report, check);
  return check;
}

bool is_same_part(const Part &a, const Part &b) {
  const auto figures = [](const Convex &solid) {
    return std::tie(solid.core, solid.center, solid.axes, solid.half_size, solid.radius);
  };
  return a.on == b.on && figures(a.solid) == figures(b.solid) &&
         std::ranges::equal(a.solid.points, b.solid.points);
}

// Easings name parts by number, which on another crane stands for other steel.
void drop_easings_of_parts(std::vector<Easing> &easings) {
  for (Easing &easing : easings) easing.bodies &= kPayloadAndRope;
  std::erase_if(
      easings, [](const Easing &easing) { return easing.bodies == 0 || is_part(easing.obstacle); });
}

bool has_same_steel(const Site &a, const Site &b) {
  const auto parts = [](const Site &site) {
    return site.crane.parts ? std::span<const Part>(*site.crane.parts) : std::span<const Part>();
  };
  return a.frame == b.frame && a.crane.type == b.crane.type &&
         std::ranges::equal(parts(a), parts(b), is_same_part);
}

Check check_trajectory(crane_planner &planner, const crane_trajectory &trajectory, double from,
                       bool wants_report) {
  const Site &site = planner.site;
  Planner &core = planner.core;
  if (trajectory.maker == planner.identity) {
    return core.check({trajectory.motion, &*trajectory.record}, from, wants_report);
  }
  const Transfer transfer(trajectory.site.frame, site.frame);
  const Trajectory motion = transfer(trajectory.motion);
  std::optional<PlanRecord> record = trajectory.record;
  if (record) {
    record->runout = transfer(record->runout);
    record->job = transfer(record->job);
    // Its easings name the other world's obstacles, so it gets those that its start has here.
    if (record->escape) record->escape->easings.clear();
    if (!has_same_steel(trajectory.site, site)) drop_easings_of_parts(record->easings);
    for (Easing &easing : record->easings) {
      easing = for_another_world(transfer(easing), *site.machine, core.rules().clearance);
    }
  }
  // Joints are held to this crane's tolerance, whatever config the pieces were stored with.
  return core.check({motion, record ? &*record : nullptr, site.joint_tolerance()}, from,
                    wants_report);
}

}  // namespace

crane_status crane_planner_check(crane_planner *planner, const crane_trajectory *trajectory,
                                 double from, crane_check *check, crane_error *error) {
  return guarded(error, [&] {
    // So that a failure cannot leave an earlier verdict standing.
    write_struct(crane_check{}, check, "check");
    required(planner, "planner");
    a_number(from, "from");
    const Snapshot published = trajectory == nullptr ? planner->published.snapshot() : nullptr;
    const crane_trajectory &subject = trajectory == nullptr ? *published : *trajectory;
    const Check found = check_trajectory(*planner, subject, from, has_room_for_report(check));
    write_struct(check_of(found), check, "check");
  });
}
