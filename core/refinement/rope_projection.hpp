// Turns a sketch, which moves as if the hoist were free, into a motion on a fixed rope: it adds the
// spline that holds the length and changes the other drives' motion least. See docs/method.md.
#pragma once

#include "machine/fixed_rope.hpp"
#include "problem/problem.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

enum class SketchEnd {
  kKept,
  kAnyHeight  // it is at rest, and may move along the rope
};

// Whether a via point is so small that a projection must leave the sketch as it is there.
bool is_pinned(const Via &via, const FixedRope &rope);

// Returns whether the hoist's limits now hold; all else still needs its proof. The start, the
// duration and the passage of via points stay. Everything stays on an ordinary rope, if those
// limits hold already, and if it fails.
bool project_onto_rope(const Problem &problem, Trajectory &sketch, SketchEnd end);

// A candidate that leads to the problem's target, projected if that succeeds.
Trajectory on_rope(const Problem &problem, Trajectory candidate);

}  // namespace crane_core
