#include "planner/search.hpp"

#include "planner/ends.hpp"
#include "planner/first_plan.hpp"
#include "planner/improvement.hpp"
#include "planner/settling.hpp"
#include "planner/stopping.hpp"
#include "steering/lqmt.hpp"

namespace crane_core {
namespace {

bool is_same(const Crane &crane, const FlatState &a, const FlatState &b) {
  return a.difference(b) <= 10 * crane.length_tolerance();
}

bool is_already_there(const Search &search) {
  const Query &query = search.query;
  return query.target ? is_same(search.system.crane(), query.start, *query.target)
                      : query.start.is_at_rest();
}

// Tries what is left of the earlier plan. Its own end eases the clearance, also for a stop.
bool keeps_ongoing(Search &search) {
  const Query &query = search.query;
  if (query.ongoing.empty()) return false;
  const Crane &crane = search.system.crane();
  const FlatState end = without_rounding_error(crane, query.ongoing.state(kInfinity));
  if (query.target ? !is_same(crane, end, *query.target) : !end.is_at_rest()) return false;
  if (!query.target) search.set_ends(end.position());
  search.best.offer(query.ongoing);
  if (!query.target) search.set_ends();
  search.is_refined = search.best.exists() && query.earlier.is_refined;
  return search.best.exists();
}

// Follows a plan until the limits hold, and moves the query's start there.
void begin_after_recovery(Search &search, const Plan &plan) {
  const double joint = plan.limits_hold_from;
  search.best.set_lead_in(plan.motion.part(0, joint));
  search.query.start = plan.motion.state(joint);
  search.query.ongoing = plan.motion.part(joint, kInfinity);
}

}  // namespace

Task run_search(Search &search) {
  Query &query = search.query;
  if (is_already_there(search)) {
    search.best.offer(Trajectory(Piece::coasting(query.start, 0)));
    if (search.best.exists()) co_return;
  }
  const bool is_recovering = needs_recovery(search.system, query.start) ||
                             search.system.limits_hold_from(query.ongoing) > 0;
  if (is_recovering) search.best.allow_recovery();
  const bool stays_on_course = keeps_ongoing(search) && (query.is_under_way || !query.target);
  if (stays_on_course) search.best.keep_arrival();
  if (!query.target) {
    co_await come_to_rest(search, query.start, query.ongoing, Finish::kFull, search.best);
    co_return;
  }
  if (search.best.plan().limits_hold_from > 0) begin_after_recovery(search, search.best.plan());

  if (!is_recovering || search.best.exists()) co_await try_quick_plans(search);
  if (!search.best.exists()) {
    Incumbent stop = search.new_incumbent(query.start, std::nullopt);
    co_await come_to_rest(search, query.start, query.ongoing, Finish::kNone, stop);
    Trajectory to_rest = stop.plan().motion;
    if (stop.plan().limits_hold_from > 0) {
      begin_after_recovery(search, stop.plan());
      to_rest = query.ongoing;
    } else if (is_recovering && !stop.exists()) {
      co_return;
    }
    co_await find_first_plan(search, to_rest);
  }
  co_await improve(search, stays_on_course);
}

bool is_near_earlier_end(const Search &search, double time, const Vec3 &position) {
  constexpr double kShareOfDuration = 0.3;
  const Trajectory &earlier = search.query.earlier.motion;
  if (earlier.empty()) return false;
  const Vec3 end = earlier.position(time);
  return RouteShaper(search.system).time(end, position) < kShareOfDuration * earlier.duration() &&
         search.system.is_free(end, position);
}

double cost_lower_bound(const Search &search) {
  const Query &query = search.query;
  if (is_already_there(search)) return 0;
  const LqmtMoves moves(query.start, query.target.value_or(FlatState()), search.snap_weight,
                        query.target ? EndCondition::kWholeState : EndCondition::kAnyPosition);
  const bool speeds_hold = query.target && !needs_recovery(search.system, query.start);
  return moves.cost(
      moves.best_duration(speeds_hold ? search.system.least_time(query.start, *query.target) : 0));
}

}  // namespace crane_core
