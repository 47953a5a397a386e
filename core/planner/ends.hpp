// What can be said of a request from its start and target alone.
#pragma once

#include "planner/refusal.hpp"
#include "problem/problem.hpp"

namespace crane_core {

// Throws a Refusal if either is a state that the crane cannot be in. Only a start may be beyond the
// speed and sway limits. Messages add `origin` to positions, to give the host's.
void check_ends(const Problem &problem, const Vec3 &origin);

// But for rounding.
bool is_same_state(const Machine &machine, const FlatState &a, const FlatState &b);
bool is_already_there(const Problem &problem);

// No plan can cost less, even without obstacles. A plan that `may_recover` is not bound by the
// speed limits.
double cost_lower_bound(const Problem &problem, bool may_recover);

}  // namespace crane_core
