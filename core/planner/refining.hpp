// Runs the refiner through ever harder stages, and offers what it finds along the way.
#pragma once

#include "planner/search.hpp"

namespace crane_core {

enum class GuideKind {
  kRough,    // a polyline, or a slow plan
  kNear,     // a plan, most of which is near its best
  kRefined,  // the result of a refinement; this one gets twice the spans
};

// How far to go on once there is a certified result.
enum class Finish { kNone, kEnoughToCompare, kFull };

struct Refinement {
  FlatState start;
  std::optional<FlatState> target;  // none: at rest anywhere
  Trajectory guide;
  GuideKind kind = GuideKind::kRough;
  Trajectory clear_way{};  // if the guide may cut through obstacles
  bool recovers = false;   // speed and sway may be beyond their limits at first
  Finish finish = Finish::kFull;
  double to_beat = kInfinity;  // it gives up once it clearly cannot cost less

  // Results: the last spline, and its cost if it came near the limits.
  Trajectory result{};
  double cost = kInfinity;
  bool is_certified = false;  // or is within its limits and no better than the incumbent
};

Task refine(Search &search, Refinement &job, Incumbent &incumbent);

}  // namespace crane_core
