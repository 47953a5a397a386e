#pragma once

#include "window/play/camera.hpp"
#include "window/play/live_crane.hpp"

namespace crane_demos {

// What the player's hands ask for, as seen on the screen. Each axis runs from -1 to 1.
struct Stick {
  double right = 0;
  double away = 0;
  double up = 0;

  Stick operator+(const Stick &other) const {
    return {right + other.right, away + other.away, up + other.up};
  }
};

// A gamepad's axes, less the play around their centres.
[[nodiscard]] Stick without_dead_zone(const Stick &raw);

// m/s in the level. A full stick is the most that plans may use in its direction.
[[nodiscard]] btVector3 velocity_for(const Stick &stick, const Camera &camera,
                                     const LiveCrane &crane);

}  // namespace crane_demos
