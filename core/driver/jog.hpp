// Plans for a stick, in closed form.
#pragma once

#include "driver/manoeuvre.hpp"
#include "driver/walls.hpp"
#include "planner/query.hpp"

namespace crane_core {

struct JogPlan {
  Course course{};             // certified, or empty
  double renewal = kInfinity;  // s into it by which it should be renewed; never if it halts
  bool is_free = false;        // nothing is in its way

  Hindrance hindrance{};  // what it slides along or halts at
};

// At that velocity for a moment, sliding along what is in the way or halting before it, and then to
// rest. Straight down, it lands. If the stick `turns` with the load, the velocity turns round the
// axis too. The query is that of a stop.
JogPlan plan_jog(const Query &query, const Vec3 &velocity, bool turns);

}  // namespace crane_core
