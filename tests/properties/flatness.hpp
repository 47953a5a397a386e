// Each type of crane's state from the motion of its load, worked out without the library's help.
#pragma once

#include "data_sheet.hpp"

namespace crane_properties {

// A value with its first two derivatives in time.
struct Signal {
  double value = 0, rate = 0, bend = 0;
};

struct CraneState {
  std::array<Signal, 3> drives;  // a slew is within half a turn of 0
  Point forces;
  Point pull;  // of the rope, per kilogram
  Point top;   // of the rope
};

CraneState crane_state_at(const crane_config &crane, const Motion &motion);
// The same positions, for less work.
Point rope_top(const crane_config &crane, const Motion &motion);
Point drives_at(const crane_config &crane, const Point &payload, const Point &top);

// The tangents of the angles that max_sway bounds. A slewing crane has one, and then 0.
std::array<double, 2> slopes_of(const crane_config &crane, const Point &pull);

// Between a resting load and its drives' positions.
Point resting_drives(const crane_config &crane, const Point &payload);
Point resting_payload(const crane_config &crane, const Point &drives);

// How a resting load moves for one unit of that drive.
Point drive_direction(const crane_config &crane, const Point &drives, int drive);

// From one set of drive positions to another. A slew takes the shorter way.
Point drive_step(const crane_config &crane, const Point &from, const Point &to);
// Where a load is that creeps from a to b: straight up or down, or else with each drive at a steady
// speed.
Point on_leg(const crane_config &crane, const Point &a, const Point &b, double share);

// How far the slew has turned by that time.
double slewed_by(const crane_config &crane, const Pieces &pieces, double time);

double swing_time(const crane_config &crane, const Point &position);

}  // namespace crane_properties
