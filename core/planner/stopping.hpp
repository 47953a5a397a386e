// Ways from a moving state to rest anywhere. The queries of this file have no target.
#pragma once

#include "planner/refining.hpp"

namespace crane_core {

// In closed form, so within the present iteration.
void try_braking(const Query &query, Incumbent &stop);

// By braking, then by ever more patient refinements. `recovers`: the problem has a recovery, which
// refinement is to make use of.
Task<> try_stopping(const Query &query, Finish finish, bool recovers, Incumbent &stop);

// The same, with a recovery if the start is beyond a speed or sway limit, or if it is bound to pass
// one and no stop within the limits is found.
Task<> come_to_rest(const Query &query, Finish finish, Incumbent &stop);

}  // namespace crane_core
