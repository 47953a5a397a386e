// Certifying a trajectory against the world as it is now.
#include "field_checks.hpp"
#include "planner_handle.hpp"
#include "sized_structs.hpp"

using namespace crane_abi;
using namespace crane_core;

namespace {

crane_check check_of(const std::optional<Fault> &fault) {
  crane_check check{};
  check.verdict = CRANE_VERDICT_CLEAR;
  check.time = fault ? fault->time : kInfinity;
  if (fault && fault->hit) {
    check.verdict = fault->hit->by_rope ? CRANE_VERDICT_ROPE_HIT : CRANE_VERDICT_PAYLOAD_HIT;
    check.obstacle = fault->hit->obstacle;
  } else if (fault) {
    check.verdict = CRANE_VERDICT_LIMIT;
  }
  return check;
}

// A trajectory may have been made for a crane that stands elsewhere.
Trajectory motion_at(const Site &site, const crane_trajectory &trajectory) {
  const Frame &its_frame = trajectory.site.frame;
  if (its_frame == site.frame) return trajectory.motion;
  if (!its_frame.has_conventions_of(site.frame)) {
    throw Refusal(Cause::kArgument,
                  "trajectory was made for another up_axis, handedness or units_per_meter");
  }
  Trajectory motion;
  for (const Piece &piece : trajectory.motion.pieces()) {
    motion.append(site.frame.piece_in(its_frame.piece_out(piece)));
  }
  return motion;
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
    const auto fault =
        planner->core.check(motion_at(planner->site, subject), from, subject.allowances);
    write_struct(check_of(fault), check, "check");
  });
}
