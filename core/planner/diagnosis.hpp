// Proves that a load which hangs straight has no way between two places, and says what closes it.
#pragma once

#include "planner/obstruction.hpp"
#include "planner/task.hpp"
#include "problem/problem.hpp"

namespace crane_core {

// Sets `why` as soon as it has a proof, and then makes it more exact. It leaves `why` alone if
// there is a way, or if it cannot tell. Keeps references.
Task<> diagnose(const Problem &problem, Vec3 from, Vec3 to, Obstruction &why);

// Whether a search for a route should give this round to the diagnosis. Unless the map shows no
// way, most routes are found sooner and need not pay for one.
inline bool is_diagnosis_due(int round, bool seems_closed) {
  constexpr int kStepsBeforeDiagnosis = 24;
  constexpr int kRoundsPerSampling = 4;  // where it seems closed; sampling may yet find a way
  if (seems_closed) return round % kRoundsPerSampling != 0;
  return round > kStepsBeforeDiagnosis && round % 2 == 0;
}

// Whether that is such a proof.
inline bool is_closed(const Obstruction &why) {
  using Kind = Obstruction::Kind;
  return why.kind == Kind::kCutOff || why.kind == Kind::kTooNarrow || why.kind == Kind::kRope;
}

}  // namespace crane_core
