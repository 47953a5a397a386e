#include "planner/search.hpp"

#include <algorithm>

#include "planner/concessions.hpp"
#include "planner/ends.hpp"
#include "planner/improvement.hpp"
#include "planner/stopping.hpp"

namespace crane_core {
namespace {

// The query that follows a plan up to that time, and searches on from there.
Query after_lead_in(Query query, const Plan &plan, double joint) {
  if (plan.verdict.limits_hold_from > 0) {
    // Candidates have a swing time more to get within the limits, since joining them may shift that
    // moment.
    const FlatState &start = query.problem.start();
    Recovery recovery = recovery_from(query.machine(), start);
    recovery.until = std::min(recovery.until, plan.verdict.limits_hold_from +
                                                  query.machine().swing_time(start.position()));
    query.problem = query.problem.with_recovery(recovery);
  }
  query.lead_in = plan.motion.part(0, joint);
  query.start = plan.motion.state(joint);
  query.ongoing = plan.motion.part(joint, kInfinity);
  query.is_ongoing_a_recovery = false;
  return query;
}

// The query that goes on from a stop, with the concessions that the stop has needed.
Query after_stop(Query query, const Plan &stop) {
  Exemptions exemptions{stop.exemptions.easings, query.problem.exemptions().recovery};
  if (stop.escapes()) exemptions.escape = stop.exemptions.escape;
  query.problem = query.problem.with_exemptions(std::move(exemptions));
  if (!stop.escapes()) {
    const double joint = stop.verdict.limits_hold_from;
    return joint > 0 ? after_lead_in(std::move(query), stop, joint) : query;
  }
  // An escape may come to rest within the clearance, and leaves that place as a start would.
  query = after_lead_in(std::move(query), stop, stop.motion.duration());
  query.start = FlatState::at_rest(query.start.position());
  const ClearanceRule rule = query.problem.clearance_rule();
  std::vector<Easing> easings;
  for (const auto find : {easings_at, rope_easings_at}) {
    const auto more =
        find(rule.machine, rule.world, rule.clearance, query.start, EasedPlace::kEscape);
    easings.insert(easings.end(), more.begin(), more.end());
  }
  query.problem = query.problem.with_more_easings(easings);
  return query;
}

// The query that improves on the best plan, with that plan's exemptions.
Query improving(Query query, Incumbent &best) {
  const Plan &seed = best.plan();
  query.problem = query.problem.with_exemptions(seed.exemptions);
  query.ongoing = seed.motion;
  const double joint = seed.verdict.limits_hold_from;
  if (joint > 0) query = after_lead_in(std::move(query), seed, joint);
  if (joint == 0 && !seed.escapes()) return query;
  best.fix_lead_in(query.lead_in, query.problem.snap_weight());
  return query;
}

Query runout_query(const Query &query) {
  return {runout_problem(query.problem), query.method, query.cache};
}

bool lacks_runout(const Query &query, const Incumbent &best) {
  return query.target() && !query.target()->is_at_rest() && best.runout().empty();
}

// Looks for a stop from a moving target with refinement too.
Task<> find_runout(const Query &query, Incumbent &best) {
  if (!lacks_runout(query, best)) co_return;
  Incumbent stop;
  const Query onward = runout_query(query);
  co_await come_to_rest(onward, Finish::kNone, stop, stop.obstruction);
  if (stop.exists() && stop.plan().verdict.limits_hold_from == 0)
    best.set_runout(stop.plan().motion);
}

// A stop on the way must not begin the set-down while something else is left to do.
Job job_of_stop(Job job) {
  if (!job.via.empty() && !job.is_setting_down) job.set_down_column.reset();
  return job;
}

Task<> search_for_move(Query query, RrtStar &tree, Random &random, Incumbent &best) {
  const bool is_recovering = query.problem.exemptions().recovery.has_value();
  // Refinement should try to do without what was conceded, if the start allows that.
  const bool needs_less = best.plan().escapes()
                              ? !starts_within_clearance(query.problem)
                              : !is_recovering && has_earlier_easings(best.plan().exemptions);
  std::optional<Query> from_start;  // if the recovery may have to steer for a via point or a column
  if (is_recovering && query.problem.job().shapes_path() && !best.is_refined()) from_start = query;
  if (best.exists() && !needs_less) {
    query = improving(std::move(query), best);
  }
  FirstPlan first;
  if (!is_recovering || best.exists()) {
    first = try_quick_plans(query, tree, best);
    co_await kPause;
  }
  if (!best.exists()) {
    const Query stopping = query.for_problem(
        query.problem.stopping_from(query.start).with_job(job_of_stop(query.problem.job())));
    Incumbent stop;
    if (is_recovering) {
      const Recovery &recovery = *query.problem.exemptions().recovery;
      try_slowing_down(stopping.for_problem(stopping.problem.with_recovery(recovery)),
                       query.target()->position(), stop);
    }
    co_await come_to_rest(stopping, Finish::kNone, stop, best.obstruction);
    if (!stop.exists() && is_recovering) {
      if (query.problem.job().shapes_path() && best.obstruction.kind == Obstruction::Kind::kUnknown)
        best.obstruction = {Obstruction::Kind::kJob};
      co_return;
    }
    const Query onward = stop.exists() ? after_stop(query, stop.plan()) : query;
    std::optional<Trajectory> to_rest;
    if (stop.exists()) to_rest = onward.lead_in.empty() ? stop.plan().motion : onward.ongoing;
    first = co_await find_first_plan(onward, to_rest, tree, random, best);
    if (!best.exists()) co_return;
    if (stop.plan().escapes()) {
      // It may well leave the clearance without coming to rest first.
      query = improving(std::move(query), best);
      tree.begin_request(query.start, *query.target());
      first = {};
    } else {
      query = onward;
    }
  }
  if (from_start) {
    const int revision = best.revision();
    co_await refine_through_recovery(*from_start, first, random, best);
    if (best.revision() != revision) {
      query = improving(std::move(*from_start), best);
      first = {.via_places = first.via_places};
    }
  }
  // Only now, so that a hopeless stop cannot use up the budget before there is a plan.
  co_await find_runout(query, best);

  if (query.method == Method::kTree) {
    co_await grow_tree(query, tree, best);
  } else {
    co_await refine_best_routes(query, first, random, best);
  }
}

}  // namespace

Problem runout_problem(const Problem &problem) {
  std::vector<Easing> easings = problem.exemptions().easings;
  std::erase_if(easings, [](const Easing &easing) { return easing.place != EasedPlace::kTarget; });
  return problem.stopping_from(*problem.target()).with_exemptions({std::move(easings)});
}

void try_runout(const Query &query, Incumbent &best) {
  if (!lacks_runout(query, best)) return;
  Incumbent stop;
  try_braking(runout_query(query), stop);
  if (stop.exists()) best.set_runout(stop.plan().motion);
}

Task<> run_search(Query query, RrtStar &tree, Random random, Incumbent &best) {
  try_runout(query, best);
  if (is_already_there(query.problem)) {
    submit(query, Trajectory(Piece::coasting(query.start, 0)), best);
    if (best.exists()) co_await find_runout(query, best);
    if (best.exists()) co_return;
  }
  if (query.target()) {
    co_await search_for_move(std::move(query), tree, random, best);
  } else {
    co_await come_to_rest(query, Finish::kFull, best, best.obstruction);
  }
}

}  // namespace crane_core
