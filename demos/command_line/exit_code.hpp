#pragma once

#include "files/plan_file.hpp"

namespace crane_demos {

// In rising order of gravity, so that a run exits with the highest that it met.
inline constexpr int kExitOk = 0;
inline constexpr int kExitNoPlan = 1;
inline constexpr int kExitInvalid = 2;

inline int exit_code_of(const Plan &plan) {
  if (plan.ok()) return kExitOk;
  return plan.status == crane_status_name(CRANE_NO_PLAN) ? kExitNoPlan : kExitInvalid;
}

}  // namespace crane_demos
