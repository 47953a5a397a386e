#include "planner/ends.hpp"

#include <algorithm>
#include <iterator>
#include <vector>

#include "certification/clearance_proof.hpp"
#include "certification/job_proof.hpp"
#include "steering/lqmt.hpp"

namespace crane_core {
namespace {

// Well above the rounding of a plan's end, and well below the jump that a certificate forgives.
double same_state_tolerance(const Machine &machine) { return 10 * machine.length_tolerance(); }

bool ends_where_it_starts(const Problem &problem) {
  return problem.target() ? is_same_state(problem.machine(), problem.start(), *problem.target())
                          : problem.start().is_at_rest();
}

void check_end(const Problem &problem, const FlatState &state, Cause cause, const Vec3 &origin) {
  using Kind = Signal::Kind;
  const Machine &machine = problem.machine();
  const char *name = cause == Cause::kStart ? "the start " : "the target ";
  // Snap is not part of a state, so neither are the drives' accelerations and forces.
  SignalSet binding =
      ~(machine.signals_of_kind(Kind::kAcceleration) | machine.signals_of_kind(Kind::kForce));
  if (cause == Cause::kStart) binding &= ~machine.recoverable_signals();
  if (const auto objection = machine.objection_to(state, binding, origin)) {
    throw Refusal(cause, name, *objection);
  }
  // A target gets none of the easings with which parts may leave the start.
  ClearanceRule rule = problem.clearance_rule();
  std::vector<Easing> easings;
  if (cause == Cause::kTarget && !machine.parts().empty() && !ends_where_it_starts(problem)) {
    std::ranges::copy_if(rule.easings, std::back_inserter(easings), [](const Easing &easing) {
      return (easing.bodies & kPayloadAndRope) != 0 && !is_part(easing.obstacle);
    });
    rule.easings = easings;
  }
  const auto hit = find_hit_between(rule, state, state);
  if (!hit) return;
  const bool is_inside = hit->body == kPayloadBody && !is_part(hit->obstacle);
  const CraneSpec &crane = machine.data_sheet();
  throw Refusal(cause, name, "is blocked: ", name_of_body(crane, hit->body),
                is_inside ? " would be inside " : " would come within the clearance of ",
                name_of_obstacle(crane, hit->obstacle))
      .by(hit->obstacle, hit->body);
}

}  // namespace

void check_ends(const Problem &problem, const Vec3 &origin) {
  check_end(problem, problem.start(), Cause::kStart, origin);
  if (problem.target()) check_end(problem, *problem.target(), Cause::kTarget, origin);
}

bool is_same_state(const Machine &machine, const FlatState &a, const FlatState &b) {
  return a.difference(b) <= same_state_tolerance(machine);
}

bool is_already_there(const Problem &problem) {
  return ends_where_it_starts(problem) &&
         (!problem.target() || is_done_at(problem.job(), problem.start().position()));
}

double cost_lower_bound(const Problem &problem, bool may_recover) {
  if (ends_where_it_starts(problem)) return 0;
  const FlatState &start = problem.start();
  const std::optional<FlatState> &target = problem.target();
  const LqmtMoves moves(start, target.value_or(FlatState()), problem.snap_weight(),
                        target ? EndCondition::kWholeState : EndCondition::kAnyPosition);
  const double shortest = target && !may_recover ? problem.machine().least_time(start, *target) : 0;
  const double duration = moves.best_duration(shortest);
  // A plan may miss its target by rounding, and in a few milliseconds that saves most of the cost.
  // The root of a cost is a norm, so the root of the miss's own cost comes off it.
  const FlatState miss = FlatState::at_rest(same_state_tolerance(problem.machine()) * Vec3::Ones());
  const double saved = problem.snap_weight() / 2 * Piece::between({}, miss, duration).effort();
  return square(std::max(0.0, std::sqrt(moves.cost(duration)) - std::sqrt(saved)));
}

}  // namespace crane_core
