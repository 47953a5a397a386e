#include "planner/improvement.hpp"

#include <algorithm>
#include <utility>

#include "planner/first_plan.hpp"
#include "planner/refining.hpp"
#include "planner/route_pool.hpp"
#include "refinement/guide.hpp"

namespace crane_core {
namespace {

constexpr int kScoutsPerRound = 4;
// Rounds without a gain before the search has converged, and before the leader is polished.
constexpr int kPatience = 10;
constexpr int kPolishAfter = 2;

Task grow_tree(Search &search) {
  search.tree.graft(search.best.onward());
  while (true) {
    search.tree.grow();
    offer_tree_plan(search);
    co_await kPause;
  }
}

bool is_like_earlier(const Search &search) {
  return is_near_earlier_end(search, 0, search.query.start.position()) &&
         is_near_earlier_end(search, kInfinity, search.query.target->position());
}

// Refines routes on a coarse spline, and the best of them on a fine one.
class RouteContest {
 public:
  explicit RouteContest(Search &search)
      : search_(search),
        pool_(search.system, search.query.start.position(), search.query.target->position()) {}

  Task refine_own_route() {
    const Trajectory plan = search_.best.onward();
    if (search_.is_refined) {
      co_await enter(plan, GuideKind::kNear);
    } else {
      co_await pool_.add(route_along(plan), search_.random);
      co_await enter_route(pool_.take_promising(kInfinity));
      if (leader_.empty()) co_await enter(plan, GuideKind::kRough);
    }
    if (!leader_.empty()) co_await polish();
  }

  Task run() {
    const Trajectory first_plan = search_.best.onward();
    if (search_.is_warm) {
      co_await enter(first_plan, GuideKind::kNear);
    } else if (is_like_earlier(search_)) {
      co_await bend_earlier();
    }
    if (search_.first_route.empty()) search_.first_route = route_along(first_plan);
    co_await pool_.add(search_.first_route, search_.random);

    for (int round = 0; idle_rounds_ < kPatience; ++round, ++idle_rounds_) {
      if (!pool_.is_direct() && (round > 0 || !leader_.empty())) co_await explore();
      std::optional<Route> route = pool_.take_promising(search_.best.onward_cost());
      if (!route && idle_rounds_ % 3 == 1) route = pool_.take_lookalike(search_.best.onward_cost());
      co_await enter_route(route);
      // A plan that keeps to the route is a harder start, but a feasible one.
      if (round == 1 && leader_cost_ == kInfinity && !search_.is_warm)
        co_await enter(first_plan, GuideKind::kRough);
      if (!leader_.empty() && (idle_rounds_ >= kPolishAfter || pool_.is_direct()))
        co_await polish();
      if (pool_.is_direct() && leader_.empty() && round > 0) break;
    }
  }

 private:
  Task enter_route(std::optional<Route> route) {
    if (!route) co_return;
    const Query &query = search_.query;
    const Trajectory guide =
        guide_along(search_.system.crane(), *route, query.start, *query.target);
    co_await enter(guide, GuideKind::kRough);
  }

  Task bend_earlier() {
    const Query &query = search_.query;
    const Trajectory guide = guide_bent_to(search_.system.crane(), query.earlier.motion,
                                           query.start.position(), query.target->position());
    co_await enter(guide, GuideKind::kNear, &query.earlier.motion);
  }

  Task enter(const Trajectory &guide, GuideKind kind, const Trajectory *clear_way = nullptr) {
    Refinement job{search_.query.start, search_.query.target, guide, kind};
    if (clear_way != nullptr) job.clear_way = *clear_way;
    job.to_beat = leader_cost_;
    job.finish = Finish::kEnoughToCompare;
    co_await refine(search_, job, search_.best);
    search_.is_refined = search_.is_refined || job.is_certified;
    pool_.note_refined(job.result, job.cost);
    if (!job.is_certified || job.cost > 0.997 * leader_cost_) co_return;
    leader_ = std::move(job.result);
    leader_cost_ = job.cost;
    idle_rounds_ = 0;
  }

  Task polish() {
    Refinement job{search_.query.start, search_.query.target, std::exchange(leader_, {}),
                   GuideKind::kRefined};
    job.to_beat = search_.best.onward_cost();
    co_await refine(search_, job, search_.best);
  }

  Task explore() {
    // Where one route was hard to find, others will be too.
    const int steps = std::clamp(2 * search_.scouting_steps, 16, 256);
    for (int i = 0; i < kScoutsPerRound; ++i) {
      co_await pool_.scout(search_.best.onward_cost(), steps, search_.random);
    }
    co_await pool_.combine(search_.random);
    // The tree is pruned by the refined cost. What it still finds is a new route.
    search_.tree.graft(search_.best.onward());
    for (int i = 0; i < RrtStar::kStepsPerBatch; ++i) {
      search_.tree.grow();
      co_await kPause;
    }
    const double cost_before = search_.best.plan().cost;
    offer_tree_plan(search_);
    if (search_.best.plan().cost < 0.99 * cost_before)
      co_await enter(search_.best.onward(), GuideKind::kNear);
  }

  Search &search_;
  RoutePool pool_;
  Trajectory leader_;  // the best coarse result, until it is polished
  double leader_cost_ = kInfinity;
  int idle_rounds_ = 0;
};

}  // namespace

Task improve(Search &search, bool keep_route) {
  if (search.method == Method::kRefined) {
    RouteContest contest(search);
    Task task = keep_route ? contest.refine_own_route() : contest.run();
    co_await std::move(task);
  } else if (!keep_route) {
    co_await grow_tree(search);
  }
}

}  // namespace crane_core
