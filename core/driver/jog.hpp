// Plans for a stick, in closed form.
#pragma once

#include "driver/manoeuvre.hpp"
#include "machine/spec.hpp"
#include "planner/query.hpp"

namespace crane_core {

struct JogPlan {
  Course course{};             // certified, or empty
  double renewal = kInfinity;  // s into it by which it should be renewed; never if it halts
  bool is_free = false;        // nothing is in its way

  // What it slides along or halts at: an obstacle, or else the end stop of this drive.
  ObstacleId obstacle = 0;
  int drive = kHoist;  // which also keeps a load without spare rope from leaning
};

// At that velocity for a moment, sliding along what is in the way or halting before it, and then to
// rest. Straight down, it lands. The query is that of a stop.
JogPlan plan_jog(const Query &query, const Vec3 &velocity);

}  // namespace crane_core
