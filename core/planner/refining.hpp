// Runs the refiner through ever harder stages, and submits what it finds along the way.
#pragma once

#include "planner/submission.hpp"
#include "planner/task.hpp"

namespace crane_core {

enum class GuideKind {
  kRough,    // a polyline, or a slow plan
  kNear,     // a plan, most of which is near its best
  kRefined,  // the result of a refinement; this one gets twice the spans, or more
};

// When to stop: at the first plan taken, once the cost can rank routes, or after the last stage.
enum class Finish { kNone, kEnoughToCompare, kFull };

struct RefinementJob {
  Trajectory guide;
  GuideKind kind = GuideKind::kRough;
  Finish finish = Finish::kFull;
  double to_beat = kInfinity;             // it gives up once it clearly cannot cost less
  const Trajectory *clear_way = nullptr;  // if the guide may cut through obstacles
  bool recovers = false;                  // speed and sway may be beyond their limits at first
  // For a start that is hard to stop from: forces may jump there, and the spline is as fine as a
  // swing needs.
  bool is_hard = false;
  // Any plan of the guide's duration will do. With that held, the problem is all but convex.
  bool seeks_any = false;
  bool needs_whole_escape = false;    // a move cannot keep the gap that it starts with
  std::optional<Vec3> target_snap{};  // of the motion that goes on from the target, if any does
};

struct Refined {
  Trajectory spline;        // the last one
  double cost = kInfinity;  // of the last one that came near the limits
  // Set once a stage's spline was not rejected: it was certified, or too costly to need certifying.
  bool is_sound = false;
};

// From the query's start to its target, or to rest anywhere.
Task<Refined> refine(const Query &query, const RefinementJob &job, Incumbent &best);

}  // namespace crane_core
