// Weighted least squares in the crane's signals, by Gauss-Newton steps. The hoist aims to stand
// still, and each other signal to stay as in a sketch, the more so the nearer that is to its limit.
#pragma once

#include <span>

#include "problem/problem.hpp"
#include "refinement/rope_knots.hpp"

namespace crane_core {

// The sketch plus a spline that is zero through snap at both ends, and through velocity at the
// `pinned` times. `firmness` is 1 at first, and more lets the length count for more. Empty if the
// equations cannot be solved.
Trajectory fit_to_rope(const Problem &problem, const FixedRope &rope, const Trajectory &sketch,
                       const RopeKnots &knots, std::span<const double> pinned, double firmness);

}  // namespace crane_core
