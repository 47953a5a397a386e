// Refines a move that is too long for one spline, window by window.
#pragma once

#include "planner/detours.hpp"
#include "planner/submission.hpp"
#include "planner/task.hpp"

namespace crane_core {

// Whether a move along this path needs more spans than one spline can have.
bool needs_windows(const Query &query, const Trajectory &path);

// Improves the best plan along its own way, nearest the start first.
Task<> sweep_plan(const Query &query, Incumbent &best);

// Tries the best plan with that detour, whose times count from the end of the lead-in.
Task<> sweep_detour(const Query &query, const Detour &detour, Incumbent &best);

}  // namespace crane_core
