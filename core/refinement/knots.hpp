// Where a spline gets its knots.
#pragma once

#include <vector>

#include "machine/machine.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// In swing times. Longer spans cannot shape the swing, and shorter ones slow each step.
inline constexpr double kNaturalSpan = 2.0;

struct KnotRules {
  double detail;              // scales the number of spans
  double widest = kInfinity;  // seconds; if spans would be wider, there are more and they are even
  size_t gates = 0;           // of a job or a shaft; each adds a few spans
  bool is_rest_to_rest = false;
};

// A multiple of kLanes.
int span_count_for(const Machine &machine, const Trajectory &guide, const KnotRules &rules);

// Shares of the duration: short spans at the ends, where forces ramp, and long ones only where
// the guide keeps its velocity.
std::vector<double> knots_for(const Machine &machine, const Trajectory &guide,
                              const KnotRules &rules);

// Whether the motion is a whole spline, as refinement makes them.
bool can_subdivide(const Trajectory &motion);

// A spline's own knots, and more up to that count of spans. They go where the crane's signals
// change most.
std::vector<double> subdivided_knots(const Machine &machine, const Trajectory &spline, int count);

// Moves the knots so that sideways motion can begin and end at these shares of the duration: one
// knot lies at each, with short spans beside it as at an end. 0 and 1 change nothing.
std::vector<double> with_knots_at(std::vector<double> knots, double first, double last);

}  // namespace crane_core
