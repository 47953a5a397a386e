// The derivatives of the flatness map: how each signal changes with the payload's motion.
#pragma once

#include "refinement/stations.hpp"

namespace crane_core {

// By signal, then coordinate. A rail's signals leave the other rail's coordinates unset.
using Sensitivity = Signals<std::array<Lanes, kCoordinates>>;

// A drive's position depends on an axis through its position and its acceleration. Given those two
// derivatives with their rates, the product rule gives the speed's and the acceleration's.
CRANE_INLINE void set_drive_rows(int drive, int axis, const Jet<double> &by_position,
                                 const Jet<double> &by_acceleration, double mass, double by_load,
                                 int lane, Sensitivity &rows) {
  const Jet<double> &p = by_position;
  const Jet<double> &a = by_acceleration;
  const std::array<double, 5> position = {p.value, 0, a.value, 0, 0};
  const std::array<double, 5> speed = {p.rate, p.value, a.rate, a.value, 0};
  const std::array<double, 5> acceleration = {p.acceleration, 2 * p.rate, p.value + a.acceleration,
                                              2 * a.rate, a.value};
  CRANE_UNROLL
  for (int order = 0; order < 5; ++order) {
    const int index = coordinate(axis, order);
    rows[kPosition + drive][index][lane] = position[order];
    rows[kSpeed + drive][index][lane] = speed[order];
    rows[kAcceleration + drive][index][lane] = acceleration[order];
    rows[kForce + drive][index][lane] = mass * acceleration[order] + (order == 2 ? by_load : 0);
  }
}

CRANE_INLINE void set_acceleration_row(int signal, int axis, double value, int lane,
                                       Sensitivity &rows) {
  CRANE_UNROLL
  for (int order = 0; order < 5; ++order) {
    rows[signal][coordinate(axis, order)][lane] = order == 2 ? value : 0;
  }
}

CRANE_INLINE void find_sensitivity(const Crane &crane, const Readings &readings,
                                   Sensitivity &rows) {
  const double load = crane.payload.mass;
  const double hoist_mass = -crane.drives[kHoist].mass;
  CRANE_EACH_LANE {
    const Rope<double> rope(crane, motion_in_lane(readings, lane));
    const Jet<double> lead = quotient(rope.drop, rope.lift, rope.inverse_lift);
    const double cosine = 1 / rope.stretch.value;
    Jet<double> by_lift{0, 0, 0};
    CRANE_UNROLL
    for (int axis = 0; axis < 2; ++axis) {
      const Jet<double> &slope = rope.slope[axis];
      const Jet<double> lean = lead * slope;
      const Jet<double> by_pull = quotient(lean, rope.stretch, cosine);
      const double mass = crane.drives[axis].mass;
      set_drive_rows(axis, axis, {1, 0, 0}, lead, mass, load, lane, rows);
      set_drive_rows(axis, 2, -slope, -lean, mass, 0, lane, rows);
      set_drive_rows(kHoist, axis, {0, 0, 0}, by_pull, hoist_mass, load * slope.value * cosine,
                     lane, rows);
      by_lift = by_lift + -(by_pull * slope);
      set_acceleration_row(kSlope + axis, axis, rope.inverse_lift, lane, rows);
      set_acceleration_row(kSlope + axis, 2, -slope.value * rope.inverse_lift, lane, rows);
    }
    set_drive_rows(kHoist, 2, -rope.stretch, by_lift, hoist_mass, load * cosine, lane, rows);
    set_acceleration_row(kLift, 2, 1, lane, rows);
  }
}

}  // namespace crane_core
