// Ways from a moving state to rest anywhere.
#pragma once

#include "planner/search.hpp"

namespace crane_core {

enum class Haste { kAnyWay, kSoonest };

// Offers them to `stop`. `ongoing` is empty, or an earlier plan from that state. The speed and sway
// limits are given up only while the state is beyond them, or is bound to pass them.
Task come_to_rest(Search &search, FlatState from, Trajectory ongoing, Haste haste, Incumbent &stop);

}  // namespace crane_core
