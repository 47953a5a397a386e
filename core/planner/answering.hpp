// Answers a request from what earlier ones have left: it follows a known plan if it can, and lets
// the kept search go on or begins another. See docs/architecture.md.
#pragma once

#include "planner/memory.hpp"
#include "planner/pacing.hpp"

namespace crane_core {

// `query` goes along the published plan. Ends when no further gain is expected. Keeps references to
// the memory and the incumbent.
Task<> answer(Query query, Pace pace, Memory &memory, Random random, Incumbent &best);

}  // namespace crane_core
