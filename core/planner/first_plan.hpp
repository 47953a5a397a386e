// The quickest ways to some certified plan.
#pragma once

#include "planner/submission.hpp"
#include "planner/task.hpp"
#include "search/route.hpp"
#include "search/rrt_star.hpp"

namespace crane_core {

// What finding the first plan has shown, for improvement to go by.
struct FirstPlan {
  bool is_warm = false;            // it is an earlier one, or comes from a loaded tree
  Route route{};                   // if it follows a polyline from the start to the target
  int route_steps = 0;             // of RRT-Connect, until there was a route
  std::vector<Vec3> via_places{};  // where it passes the last so many via points
};

// The kept tree, then the direct edge, in one iteration.
FirstPlan try_quick_plans(const Query &query, RrtStar &tree, Incumbent &best);

// Goes on until there is a plan, by slow legs along a route or by the tree, or
// until the way is proven to be closed. `stop` leads from the start to rest, if such a way is
// known.
Task<FirstPlan> find_first_plan(const Query &query, std::optional<Trajectory> stop, RrtStar &tree,
                                Random &random, Incumbent &best);

// Submits `plan`, then slow legs from rest to rest along the route, then `from_rest`. Keeps
// references.
Task<> try_legs(const Query &query, Trajectory plan, const Route &route,
                const Trajectory &from_rest, Incumbent &best);

// Submits the tree's best plan if that promises a gain, and if it fails the certificate cuts its
// first invalid edge.
void submit_tree_plan(const Query &query, RrtStar &tree, Incumbent &best);

}  // namespace crane_core
