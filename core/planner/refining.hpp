// Runs the refiner through ever harder stages, and offers what it finds along the way.
#pragma once

#include "planner/search.hpp"

namespace crane_core {

enum class GuideKind {
  kRough,    // a polyline, or a slow plan
  kNear,     // a plan, most of which is near its best
  kRefined,  // the result of a coarser refinement
};

struct Refinement {
  FlatState start;
  std::optional<FlatState> target;  // none: at rest anywhere
  Trajectory guide;
  GuideKind kind = GuideKind::kRough;
  double detail = 1;
  bool recovers = false;       // speed and sway may be beyond their limits at first
  bool stops_at_first = false;  // any certified result will do

  // Results: the last spline, certified or not, and its cost if it came near the limits.
  Trajectory result{};
  double cost = kInfinity;
};

// Gives up once the guide's route clearly cannot beat the incumbent.
Task refine(Search &search, Refinement &job, Incumbent &incumbent);

}  // namespace crane_core
