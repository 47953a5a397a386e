#include "machine/gantry/spec.hpp"

#include <algorithm>
#include <cmath>

namespace crane_core {

Box GantrySpec::workspace() const {
  return {{drives[kBridge].lowest, drives[kTrolley].lowest, rail_height - drives[kHoist].highest},
          {drives[kBridge].highest, drives[kTrolley].highest, rail_height - drives[kHoist].lowest}};
}

Vec3 GantrySpec::top_speed() const {
  return {drives[kBridge].max_speed, drives[kTrolley].max_speed, drives[kHoist].max_speed};
}

Vec3 GantrySpec::steady_acceleration() const {
  Vec3 result;
  for (int axis = 0; axis < 3; ++axis) {
    const Drive &drive = drives[axis];
    const double weight = axis == kHoist ? payload.mass * gravity : 0;
    const double spare_force = std::min(drive.max_force - weight, weight - drive.min_force);
    // Half of gravity keeps the rope well taut.
    const double by_rope = gravity * (axis == kHoist ? 0.5 : max_slope);
    result[axis] =
        std::min({drive.max_acceleration, spare_force / (drive.mass + payload.mass), by_rope});
  }
  return result;
}

double GantrySpec::swing_time(double z) const {
  return std::sqrt(std::max(rail_height - z, drives[kHoist].lowest) / gravity);
}

// A billionth of the rope, or some fifty roundings of a double at the far end of a long runway.
double GantrySpec::length_tolerance() const {
  return 1e-9 * drives[kHoist].highest + 1e-14 * workspace().size().maxCoeff();
}

}  // namespace crane_core
