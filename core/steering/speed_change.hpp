// Moves of one axis from any motion to a steady velocity, wherever that ends. Snap is continuous
// within them and ends at zero. See docs/method.md.
#pragma once

#include "trajectory/trajectory.hpp"

namespace crane_core {

// Each move begins at position 0, and leaves the other axes at 0.
struct SpeedChange {
  int axis;
  std::array<double, 5> from;  // position, which is ignored, through snap
  double velocity;             // to end with

  // One piece, which begins with whatever snap it needs.
  Trajectory at_once(double duration) const;
  // Acceleration ramps to a level no greater than `most`, holds, and ramps to zero.
  Trajectory trapezoid(double ramp, double most) const;
};

// What is still to be gained of `velocity` if the acceleration just ramps to zero.
Vec3 change_beyond_ramp(const Motion<double> &from, const Vec3 &velocity, double ramp);

// A trapezoid on each axis, from where the motion is, that gains what is `needed` beyond that. It
// accelerates no harder than would take `least_time` for it. The axes share their times, so from a
// steady velocity the new one is reached without veering.
Trajectory velocity_change(const Motion<double> &from, const Vec3 &needed, double ramp,
                           double least_time);

}  // namespace crane_core
