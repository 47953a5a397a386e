// What a plan's certificate excuses.
#pragma once

#include <optional>

#include "maths/vector.hpp"

namespace crane_core {

struct Allowances {
  double limits_hold_from = 0;
  // The end of an earlier plan, nearer to an obstacle than the clearance, that the load could no
  // longer avoid. It eases the clearance as the plan's own ends do.
  std::optional<Vec3> landing;
};

}  // namespace crane_core
