// Proves that a load which hangs straight has no way between two places, and says what closes it.
#pragma once

#include "planner/obstruction.hpp"
#include "planner/task.hpp"
#include "problem/problem.hpp"

namespace crane_core {

// Sets `why` as soon as it has a proof, and then makes it more exact. It leaves `why` alone if
// there is a way, or if it cannot tell. Keeps references.
Task<> diagnose(const Problem &problem, Vec3 from, Vec3 to, Obstruction &why);

// Whether that is such a proof.
inline bool is_closed(const Obstruction &why) {
  using Kind = Obstruction::Kind;
  return why.kind == Kind::kCutOff || why.kind == Kind::kTooNarrow || why.kind == Kind::kRope ||
         why.kind == Kind::kPart;
}

}  // namespace crane_core
