// The parts of a route that go another way than a long plan does. Each can be tried by itself,
// which is quicker than refining the whole route, and lets the best parts of several combine.
#pragma once

#include <vector>

#include "planner/task.hpp"
#include "search/route.hpp"

namespace crane_core {

struct Detour {
  double from;  // s on the plan
  double to;
  Route route;  // between the plan's positions at those times
};

// The route must have the plan's ends. The last detour comes first, so that taking one leaves the
// times of the others as they are. Keeps references.
Task<std::vector<Detour>> detours_of(const Problem &problem, const Route &route,
                                     const Trajectory &plan);

}  // namespace crane_core
