#include "planner/search.hpp"

#include <algorithm>

#include "planner/ends.hpp"
#include "planner/improvement.hpp"
#include "planner/settling.hpp"
#include "planner/stopping.hpp"

namespace crane_core {
namespace {

// Submits what is left of the earlier plan, and returns whether that still holds.
bool try_ongoing(const Query &query, Incumbent &best) {
  if (query.ongoing.empty()) return false;
  const FlatState end = without_rounding_error(query.machine(), query.ongoing.state(kInfinity));
  if (query.target()) {
    if (is_same_state(query.machine(), end, *query.target())) submit(query, query.ongoing, best);
  } else if (end.is_at_rest()) {
    // As a stop it has no target, but it may still set the load down where it was going to.
    const std::vector<Easing> landing = landing_near(*query.earlier, query.earlier->end, kInfinity);
    submit(query.for_problem(query.problem.with_more_easings(landing)), query.ongoing, best);
  }
  if (best.exists() && query.earlier->is_refined) best.note_refined();
  return best.exists();
}

// The query that follows a plan until its limits hold, and searches on from there. Later candidates
// have a swing time more to get within the limits, since joining them may shift that moment.
Query after_recovery(Query query, const Plan &plan) {
  const double joint = plan.limits_hold_from;
  const FlatState &start = query.problem.start();
  Recovery recovery = recovery_from(query.machine(), start);
  recovery.until = std::min(recovery.until, joint + query.machine().swing_time(start.position()));
  query.problem = query.problem.with_recovery(recovery);
  query.lead_in = plan.motion.part(0, joint);
  query.start = plan.motion.state(joint);
  query.ongoing = plan.motion.part(joint, kInfinity);
  query.is_ongoing_a_recovery = false;
  return query;
}

// The query that goes on from a stop, with the landing that the stop may have needed.
Query after_stop(Query query, const Plan &stop) {
  query.problem =
      query.problem.with_exemptions({stop.easings, query.problem.exemptions().recovery});
  return stop.limits_hold_from > 0 ? after_recovery(std::move(query), stop) : query;
}

// Looks for a stop from a moving target: in closed form alone, or with refinement too.
Task<> find_runout(const Query &query, bool is_thorough, Incumbent &best) {
  if (query.target()->is_at_rest() || !best.runout().empty()) co_return;
  const Query onward{runout_problem(query.problem), query.method, query.cache, nullptr};
  Incumbent stop;
  if (is_thorough) {
    co_await try_stopping(onward, Finish::kNone, false, stop);
  } else {
    try_braking(onward, stop);
  }
  if (stop.exists()) best.set_runout(stop.plan().motion);
}

Task<> search_for_move(Query query, bool stays_on_course, RrtStar &tree, Random &random,
                       Incumbent &best) {
  const bool is_recovering = query.problem.exemptions().recovery.has_value();
  if (best.plan().limits_hold_from > 0) {
    query = after_recovery(std::move(query), best.plan());
    best.fix_lead_in(query.lead_in, query.problem.snap_weight());
  }
  FirstPlan first;
  if (!is_recovering || best.exists()) {
    first = try_quick_plans(query, tree, best);
    co_await kPause;
  }
  if (!best.exists()) {
    const Query stopping = query.for_problem(query.problem.stopping_from(query.start));
    Incumbent stop;
    co_await come_to_rest(stopping, Finish::kNone, stop);
    if (!stop.exists() && is_recovering) co_return;
    if (stop.exists()) query = after_stop(std::move(query), stop.plan());
    const Trajectory &to_rest = query.lead_in.empty() ? stop.plan().motion : query.ongoing;
    first = co_await find_first_plan(query, to_rest, tree, random, best);
  }
  // Only now, so that a hopeless stop cannot use up the budget before there is a plan.
  co_await find_runout(query, true, best);

  if (query.method == Method::kTree) {
    if (!stays_on_course) co_await grow_tree(query, tree, best);
  } else if (stays_on_course) {
    co_await refine_own_route(query, tree, random, best);
  } else {
    co_await refine_best_routes(query, first, tree, random, best);
  }
}

}  // namespace

Problem runout_problem(const Problem &problem) {
  std::vector<Easing> easings = problem.exemptions().easings;
  std::erase_if(easings, [](const Easing &easing) { return easing.place != EasedPlace::kTarget; });
  return problem.stopping_from(*problem.target()).with_exemptions({std::move(easings)});
}

Task<> run_search(Query query, RrtStar &tree, Random random, Incumbent &best) {
  if (query.target()) co_await find_runout(query, false, best);
  if (is_already_there(query.problem)) {
    submit(query, Trajectory(Piece::coasting(query.start, 0)), best);
    if (best.exists() && query.target()) co_await find_runout(query, true, best);
    if (best.exists()) co_return;
  }
  if (is_beyond_limits(query.machine(), query.start) || query.is_ongoing_a_recovery) {
    query.problem = query.problem.with_recovery(recovery_from(query.machine(), query.start));
  }
  // A crane under way keeps its route, so that it cannot flip from side to side or arrive later.
  const bool stays_on_course =
      try_ongoing(query, best) && (query.earlier->is_under_way || !query.target());
  if (stays_on_course) best.keep_arrival();
  if (query.target()) {
    co_await search_for_move(std::move(query), stays_on_course, tree, random, best);
  } else {
    co_await come_to_rest(query, Finish::kFull, best);
  }
}

}  // namespace crane_core
