#include "machine/gantry/least_time.hpp"

#include <algorithm>
#include <cmath>

namespace crane_core {

double least_time(const GantryMap &map, const FlatState &from, const FlatState &to) {
  const CraneSpec &crane = map.crane;
  const Signals<double> first = map.signals(motion_of(from));
  const Signals<double> last = map.signals(motion_of(to));
  double least = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const Drive &drive = crane.drives[axis];
    const double travel = last[kPosition + axis] - first[kPosition + axis];
    least = std::max(least, bang_bang_time(travel, first[kSpeed + axis], last[kSpeed + axis],
                                           drive.max_speed, drive.max_acceleration));
    if (axis == kHoist) continue;
    const double mass = drive.mass + crane.payload.mass;
    const auto weighted = [&](double of_drive, double of_payload) {
      return (drive.mass * of_drive + crane.payload.mass * of_payload) / mass;
    };
    const double way = (to.position() - from.position())[axis];
    const double first_speed = weighted(first[kSpeed + axis], from.velocity()[axis]);
    const double last_speed = weighted(last[kSpeed + axis], to.velocity()[axis]);
    const double most = (drive.max_force + std::abs(crane.air.wind_force[axis])) / mass;
    if (crane.air.damping == 0) {
      least = std::max(
          least, bang_bang_time(weighted(travel, way), first_speed, last_speed, kInfinity, most));
    } else {
      // No limit bounds the load's own speed, and so its drag, but the drag's impulse is known.
      const double impulse = last_speed - first_speed + weighted(0, crane.air.damping * way);
      least = std::max(least, std::abs(impulse) / most);
    }
  }
  return least;
}

}  // namespace crane_core
