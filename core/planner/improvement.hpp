// From a first plan to a near-optimal one.
#pragma once

#include "planner/search.hpp"

namespace crane_core {

// With `keep_route`, the plan may change its shape and timing but not its way past the obstacles.
Task improve(Search &search, bool keep_route);

}  // namespace crane_core
