// From a first plan to a near-optimal one.
#pragma once

#include "planner/first_plan.hpp"

namespace crane_core {

// Grows RRT* for as long as it is given time.
Task<> grow_tree(const Query &query, RrtStar &tree, Incumbent &best);

// Finds routes and refines the most promising, until several rounds have brought no gain.
// A long move is refined in windows.
Task<> refine_best_routes(const Query &query, const FirstPlan &first, Random &random,
                          Incumbent &best);

// For a job whose start is beyond its limits. Shedding speed in closed form may carry the load
// past a via point or its set-down. This refines the recovery and the move as one.
Task<> refine_through_recovery(const Query &query, const FirstPlan &first, Random &random,
                               Incumbent &best);

}  // namespace crane_core
