// The quickest ways to some certified plan.
#pragma once

#include "planner/search.hpp"

namespace crane_core {

// The kept tree, and the direct edge.
Task try_quick_plans(Search &search);

// Goes on until there is a plan: by slow legs along a scouted route, or by the tree. `to_rest`
// leads from the start to rest, and is empty if no such way is known.
Task find_first_plan(Search &search, Trajectory to_rest);

// Offers the tree's best plan if that promises a gain, and cuts its edges that no longer hold.
void offer_tree_plan(Search &search);

}  // namespace crane_core
