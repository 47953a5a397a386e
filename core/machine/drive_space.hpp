// Steps, lines and motions in drive space; see Machine::to_drive_space. A line there is what the
// load follows if every drive keeps its speed: straight on a gantry, and an arc round a mast.
#pragma once

#include <cmath>
#include <numbers>

#include "machine/machine.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

inline constexpr double kTurn = 2 * std::numbers::pi;

// Of all that differ from `angle` by whole turns.
inline double turn_nearest(double angle, double near) {
  return angle + kTurn * std::nearbyint((near - angle) / kTurn);
}

inline Vec3 drive_speeds(const Machine &machine) {
  const Ratings &ratings = machine.ratings();
  if (!ratings.is_curved) return ratings.top_speed;
  return {ratings.drives[0].top_speed, ratings.drives[1].top_speed, ratings.drives[2].top_speed};
}

// Between two sets of coordinates. An endless slew takes the shorter way.
inline Vec3 coordinate_step(const Machine &machine, const Vec3 &from, const Vec3 &to) {
  Vec3 step = to - from;
  if (machine.ratings().is_endless) step.x() = turn_nearest(step.x(), 0);
  return step;
}

// Likewise between two positions of the payload.
inline Vec3 drive_step(const Machine &machine, const Vec3 &from, const Vec3 &to) {
  if (!machine.ratings().is_curved) return to - from;
  return coordinate_step(machine, machine.to_drive_space(from), machine.to_drive_space(to));
}

// The position that this step of the drives leads to.
inline Vec3 stepped(const Machine &machine, const Vec3 &from, const Vec3 &step) {
  if (!machine.ratings().is_curved) return from + step;
  return step.isZero(0) ? from : machine.from_drive_space(machine.to_drive_space(from) + step);
}

// The position at that share of the line.
inline Vec3 point_on_line(const Machine &machine, const Vec3 &from, const Vec3 &to, double share) {
  return stepped(machine, from, drive_step(machine, from, to) * share);
}

// The time in which the slowest drive covers this step of drive space at top speed.
inline double drive_time(const Machine &machine, const Vec3 &step) {
  return step.cwiseAbs().cwiseQuotient(drive_speeds(machine)).maxCoeff();
}
inline double drive_time(const Machine &machine, const Vec3 &from, const Vec3 &to) {
  return drive_time(machine, drive_step(machine, from, to));
}

// A lower bound on a move's duration, from the travel coordinates of its ends.
inline double travel_time(const Machine &machine, const Vec3 &from, const Vec3 &to) {
  Vec3 times = to - from;
  if (machine.ratings().is_endless) {
    const double speed = machine.ratings().drives[kSlew].top_speed;
    times.x() = turn_nearest(times.x() * speed, 0) / speed;
  }
  return times.cwiseAbs().maxCoeff();
}

// Of positions that lines join. The slew is continuous.
std::vector<Vec3> coordinates_along(const Machine &machine, std::span<const Vec3> positions);

// What the drives can keep up all along a line.
inline DriveRates rates_between(const Machine &machine, const Vec3 &from, const Vec3 &to) {
  const DriveRates first = machine.rates_at(from);
  const DriveRates last = machine.rates_at(to);
  return {first.speed.cwiseMin(last.speed), first.acceleration.cwiseMin(last.acceleration)};
}

FlatState state_to_drive_space(const Machine &machine, const FlatState &state);
FlatState state_from_drive_space(const Machine &machine, const FlatState &state);

// The payload's motion that a motion in drive space stands for; see append_mapped.
Trajectory from_drive_space(const Machine &machine, const Trajectory &motion);
// The other way, likewise. The slew is continuous.
Trajectory to_drive_space(const Machine &machine, const Trajectory &motion);

}  // namespace crane_core
