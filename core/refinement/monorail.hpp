// Across a monorail the load moves only as it is hoisted along the rope, which leans in wind. So
// that axis has no unknowns of its own in a Newton step.
#pragma once

#include <array>

#include "machine/machine.hpp"

namespace crane_core {

// For NewtonSystem::Freedom. The height is free even on a fixed rope, whose load rises as it
// swings.
std::array<bool, 3> free_axes(const Machine &machine);

// Puts what the model says of the other axes onto the height.
void fold_tied_axes(const Machine &machine, MotionModel &model);

// A control point's step, with those axes following its height.
inline Vec3 with_tied_axes(const Machine &machine, Vec3 step) {
  for (const int axis : {0, 1}) {
    if (machine.ratings().drives[axis].travel == 0) step[axis] = machine.lean()[axis] * step.z();
  }
  return step;
}

}  // namespace crane_core
