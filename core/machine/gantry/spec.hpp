// A gantry crane's figures, in SI units.
#pragma once

#include <array>

#include "machine/bodies.hpp"

namespace crane_core {

enum DriveIndex { kBridge = 0, kTrolley = 1, kHoist = 2 };

struct Drive {
  double mass = 0;
  double lowest = 0;
  double highest = 0;
  double max_speed = 0;
  double max_acceleration = kInfinity;
  double min_force = -kInfinity;
  double max_force = kInfinity;
};

struct GantrySpec {
  double rail_height = 0;
  double gravity = 0;
  double max_slope = 0;  // the tangent of the sway limit
  Payload payload;
  std::array<Drive, 3> drives;

  // Where the payload can hang at rest.
  Box workspace() const;
  Vec3 top_speed() const;
  // What the payload can keep up along each axis, either way, within sway, force and drive limits.
  Vec3 steady_acceleration() const;
  // The reciprocal of the pendulum's angular frequency with the payload at height z.
  double swing_time(double z) const;
  // Distances this small count as rounding.
  double length_tolerance() const;
};

}  // namespace crane_core
