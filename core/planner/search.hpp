// The order in which a request tries things.
#pragma once

#include "planner/incumbent.hpp"
#include "planner/query.hpp"
#include "planner/task.hpp"
#include "search/rrt_star.hpp"

namespace crane_core {

// Ends when no further gain is expected, or no plan can exist. The incumbent may hold a plan to
// improve on. Keeps references to it and to the tree.
Task<> run_search(Query query, RrtStar &tree, Random random, Incumbent &best);

// Looks for a stop from a moving target, in closed form.
void try_runout(const Query &query, Incumbent &best);

// The problem of stopping from a plan's moving end, with the easings that the plan has there.
Problem runout_problem(const Problem &problem);

}  // namespace crane_core
