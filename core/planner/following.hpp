// Plans that keep to an earlier plan, from a start on it or near it, in closed form.
#pragma once

#include "planner/submission.hpp"

namespace crane_core {

// Submits the rest of the earlier plan: joined from the start if that is off it, and with a new
// ending if the target has moved a little.
void try_following(const Query &query, Incumbent &best);

// A way from the start onto the earlier plan and along it, which seems to keep the limits. It is
// empty if none is found.
Trajectory way_along_earlier(const Query &query);

// Submits the one edge from the start to the target, unless the limits make it both slow for its
// length and longer than `ample` seconds.
void try_direct_edge(const Query &query, Incumbent &best, double ample = 0);

}  // namespace crane_core
