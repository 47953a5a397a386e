// Ways from a moving state to rest anywhere.
#pragma once

#include "planner/refining.hpp"

namespace crane_core {

// Offers them to `stop`. `ongoing` is empty, or an earlier plan from that state. The speed and sway
// limits are given up only while the state is beyond them, or is bound to pass them.
Task come_to_rest(Search &search, FlatState from, Trajectory ongoing, Finish finish,
                  Incumbent &stop);

}  // namespace crane_core
