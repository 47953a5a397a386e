#include "planner/improvement.hpp"

#include <algorithm>

#include "planner/first_plan.hpp"
#include "planner/refining.hpp"
#include "planner/route_pool.hpp"
#include "refinement/guide.hpp"
#include "refinement/tune.hpp"

namespace crane_core {
namespace {

TUNE(kTrace, 0);
TUNE(kFine, 2);
TUNE(kScoutsPerRound, 8);
TUNE(kPatience, 6);

Task grow_tree(Search &search) {
  search.tree.graft(search.best.onward());
  while (true) {
    search.tree.grow();
    offer_tree_plan(search);
    co_await kPause;
  }
}

Refinement job_for(const Search &search, Trajectory guide, GuideKind kind) {
  return {search.query.start, search.query.target, std::move(guide), kind};
}

Task polish(Search &search) {
  Refinement job = job_for(search, search.best.onward(), GuideKind::kRefined);
  job.detail = kFine;
  co_await refine(search, job, search.best);
}

Task refine_route(Search &search, RoutePool &pool, Route route) {
  const Query &query = search.query;
  if (kTrace > 0)
    printf("route of %zu corners, time %.3f\n", route.size(),
           RouteShaper(search.system).time(route));
  Refinement job =
      job_for(search, guide_along(search.system.crane(), route, query.start, *query.target),
              GuideKind::kRough);
  co_await refine(search, job, search.best);
  pool.note_refined(job.result, job.cost);
}

}  // namespace

Task improve(Search &search, bool keep_route) {
  if (search.method == Method::kTree) {
    if (!keep_route) co_await grow_tree(search);
    co_return;
  }
  RoutePool pool(search.system, search.query.start.position(), search.query.target->position());
  if (search.is_warm) {
    Refinement job = job_for(search, search.best.onward(), GuideKind::kNear);
    co_await refine(search, job, search.best);
    if (keep_route) co_return;
    pool.note_refined(job.result, job.cost);
  } else {
    if (search.first_route.empty()) search.first_route = route_along(search.best.onward());
    co_await pool.add(search.first_route, search.random);
  }

  double polished_cost = kInfinity;
  for (int idle_rounds = 0; idle_rounds < kPatience; ++idle_rounds) {
    for (int i = 0; i < kScoutsPerRound && !pool.is_direct(); ++i) {
      co_await pool.scout(search.best.onward_cost(), search.random);
    }
    const double cost_before = search.best.onward_cost();
    if (auto route = pool.take_promising(cost_before)) {
      co_await refine_route(search, pool, std::move(*route));
      if (search.best.onward_cost() < 0.995 * cost_before) idle_rounds = -1;
    }
    if (search.best.onward_cost() < 0.998 * polished_cost &&
        (idle_rounds >= 0 || polished_cost == kInfinity)) {
      co_await polish(search);
      polished_cost = search.best.onward_cost();
      search.tree.graft(search.best.onward());
    }
    search.tree.grow();
    offer_tree_plan(search);
    co_await kPause;
  }
}

}  // namespace crane_core
