#include "machine/gantry/least_time.hpp"

#include <algorithm>
#include <cmath>

namespace crane_core {
namespace {

// The time-optimal double integrator: full acceleration one way, cruise, full the other.
double bang_bang_time(double distance, double first_speed, double last_speed, double top_speed,
                      double acceleration) {
  if (acceleration == kInfinity) return std::abs(distance) / top_speed;
  const double change = std::abs(last_speed - first_speed) / acceleration;
  const double surplus = distance - (first_speed + last_speed) / 2 * change;
  const double sign = surplus < 0 ? -1 : 1;
  const double first = sign * first_speed;
  const double last = sign * last_speed;
  // At the edge of this case the time jumps; the plain change of speed is safe on both sides.
  if (std::max(first, last) < 0) return change;
  const double peak_squared = sign * distance * acceleration + (square(first) + square(last)) / 2;
  const double peak = std::min(std::sqrt(std::max(0.0, peak_squared)), top_speed);
  const double cruise = peak > 0 ? (peak_squared - square(peak)) / (acceleration * peak) : 0;
  return (2 * peak - first - last) / acceleration + cruise;
}

}  // namespace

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
