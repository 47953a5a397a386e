// A config's figures, in one form for all types of crane.
#pragma once

#include "motion.hpp"

namespace crane_properties {

// For a slew or a luff, in radians and newton metres. What is not limited is infinite.
struct Drive {
  const char *name;
  double lowest, highest;
  double speed;
  double acceleration;
  double least_force, most_force;
};
using Drives = std::array<Drive, 3>;

inline bool slews(const crane_config &crane) { return crane.type != CRANE_TYPE_GANTRY; }
inline bool is_endless(const crane_config &crane) {
  return slews(crane) && crane.slew_range[0] == 0 && crane.slew_range[1] == 0;
}
// The length that others are shares of.
inline double size_of(const crane_config &crane) {
  return crane.type == CRANE_TYPE_BOOM ? crane.boom_length : crane.rail_height;
}
// The turn of a first plan's slew is the nearest to this.
inline double middle_slew(const crane_config &crane) {
  return (crane.slew_range[0] + crane.slew_range[1]) / 2;
}

// What plans may use, so less the reserve.
Drives drives_of(const crane_config &crane);
double rated_load(const crane_config &crane, double radius);

// The rope's top from the axis, at that position of trolley or luff.
double radius_at(const crane_config &crane, double second_drive);
// Metres that the rope's top moves for one unit of each drive, with trolley or luff there.
Point levers_at(const crane_config &crane, double second_drive);
Point shortest_levers(const crane_config &crane);
Point longest_levers(const crane_config &crane);
// What each drive can keep up anywhere in still air, in its own unit.
Point steady_accelerations(const crane_config &crane);
// The longest that a drive takes to reach its top speed at that rate.
double run_up_time(const crane_config &crane);
double longest_period(const crane_config &crane);

}  // namespace crane_properties
