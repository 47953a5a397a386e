#pragma once

#include "window/play/live_crane.hpp"
#include "window/play/obstacles.hpp"

namespace crane_demos {

// A crane without anti-sway: each drive ramps to the speed that the stick asks of it, within its
// limits, and brakes for its end stops and the load chart. It knows nothing of the swing or of
// obstacles.
class DirectDrive {
 public:
  // Takes over the drives as they move now.
  explicit DirectDrive(const LiveCrane &crane);

  // Returns the drives' speeds for the next tick, given the velocity wanted of the payload.
  btVector3 tick(const btVector3 &velocity);

  [[nodiscard]] bool is_at_rest() const { return speeds_.fuzzyZero(); }
  // Of the drives, if the stick is released now.
  [[nodiscard]] btVector3 stopping_positions() const;

 private:
  bullet::Geometry geometry_;
  Bounds ranges_;
  btVector3 max_speeds_;
  btVector3 accelerations_;
  btVector3 positions_;
  btVector3 speeds_;
};

}  // namespace crane_demos
