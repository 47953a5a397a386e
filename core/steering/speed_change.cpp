#include "steering/speed_change.hpp"

#include <algorithm>
#include <cmath>

#include "trajectory/mapping.hpp"

namespace crane_core {
namespace {

using Orders = std::array<double, 5>;

// What a ramp to an acceleration of zero adds to the velocity.
double gain_of_ramp(const Orders &from, double duration) {
  return duration * (from[2] / 2 + duration * (from[3] / 10 + duration * from[4] / 120));
}

// The acceleration is the quintic that ends at `level` without jerk or snap.
Piece ramp_to(int axis, const Orders &from, double level, double duration) {
  Piece piece{duration, {}};
  piece.axes[axis] = acceleration_between(from, {0, 0, level, 0, 0}, duration);
  return piece;
}

}  // namespace

Trajectory SpeedChange::at_once(double duration) const {
  Orders start = {0, from[1], from[2], from[3], 0};
  start[4] =
      120 * (velocity - from[1] - gain_of_ramp(start, duration)) / (duration * square(duration));
  return Trajectory(ramp_to(axis, start, 0, duration));
}

Trajectory SpeedChange::trapezoid(double ramp, double most) const {
  const double needed = velocity - from[1] - gain_of_ramp(from, ramp);
  const double level = std::clamp(needed / ramp, -most, most);
  const double hold = std::abs(needed) / most - ramp;
  Trajectory change(ramp_to(axis, {0, from[1], from[2], from[3], from[4]}, level, ramp));
  const auto add = [&](double last, double duration) {
    const Orders end = change.pieces().back().motion(change.pieces().back().duration)[axis];
    change.append(ramp_to(axis, {end[0], end[1], level, 0, 0}, last, duration));
  };
  if (hold > 1e-12 * ramp) add(level, hold);  // a shorter one exists only by rounding
  add(0, ramp);
  return change;
}

Vec3 change_beyond_ramp(const Motion<double> &from, const Vec3 &velocity, double ramp) {
  Vec3 needed;
  for (int axis = 0; axis < 3; ++axis) {
    needed[axis] = velocity[axis] - from[axis][1] - gain_of_ramp(from[axis], ramp);
  }
  return needed;
}

Trajectory velocity_change(const Motion<double> &from, const Vec3 &needed, double ramp,
                           double least_time) {
  const double hold = std::max(0.0, least_time - ramp);
  const Vec3 level = needed / (ramp + hold);
  Trajectory change;
  Motion<double> motion = from;
  const auto add = [&](const Vec3 &last, double duration) {
    Piece piece{duration, {}};
    for (int axis = 0; axis < 3; ++axis) {
      piece.axes[axis] = ramp_to(axis, motion[axis], last[axis], duration).axes[axis];
    }
    change.append(piece);
    motion = motion_of({{piece.position(duration), piece.end().velocity(), last, Vec3::Zero()}});
  };
  add(level, ramp);
  if (hold > 1e-12 * ramp) add(level, hold);
  add(Vec3::Zero(), ramp);
  return change;
}

}  // namespace crane_core
