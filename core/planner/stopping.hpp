// Ways from a moving state to rest anywhere. The queries of this file have no target.
#pragma once

#include "planner/refining.hpp"

namespace crane_core {

// In closed form, so within the present iteration: at once, or after following the earlier plan for
// as short a time as it can.
void try_braking(const Query &query, Incumbent &stop);

// For a start that is too fast: sheds the excess alone, on each axis that has far to go towards
// `target`, and only then brakes. So the limits hold again while the load is still under way.
void try_slowing_down(const Query &query, const Vec3 &target, Incumbent &stop);

// By braking, then by refinement; with concessions if need be. It grants a recovery if the start is
// beyond a speed or sway limit, or if it is bound to pass one and no stop within the limits is
// found. While it has no stop, it keeps the reason in `why`.
Task<> come_to_rest(const Query &query, Finish finish, Incumbent &stop, Obstruction &why);

}  // namespace crane_core
