// Where to cut a long motion, so that its parts can be refined one by one.
#pragma once

#include <optional>
#include <span>

#include "problem/problem.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// About how many spans a spline needs along this path, once that is driven at top speeds.
double spans_for(const Machine &machine, const Piece &piece);
double spans_for(const Machine &machine, const Trajectory &motion);

// Whether the position is in one of the job's columns, or within `seconds` of a via point's ball.
bool is_at_gate(const Problem &problem, const Vec3 &position, double seconds);

// The time of the best joint that lies between `fewest` and `most` spans after the time `from`, and
// later than `earliest`. The state there will be pinned, so it should be steady, fast and in the
// open.
std::optional<double> find_joint(const Problem &problem, const Trajectory &motion, double from,
                                 double fewest, double most, double earliest);

}  // namespace crane_core
