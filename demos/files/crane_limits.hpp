#pragma once

#include <string>
#include <vector>

#include "crane_planner.h"
#include "files/drives.hpp"

namespace crane_demos {

// How people read a quantity: a value in SI times `factor` is in `symbol`.
struct Unit {
  std::string symbol;
  double factor = 1;
};
// `turns` is that of a CraneDrive.
Unit unit_of(Quantity quantity, const crane_config &config, bool turns = false);

// The bounds that a crane sets on one column of a limit_table, in SI units.
struct Limit {
  Quantity quantity;
  std::string column;
  std::string part;  // a drive's name, alpha, beta, sway or load
  double low;        // either may be infinite
  double high;
  Unit unit;
  double at_rest = 0;  // the value while the crane stands: the payload's weight for hoist_force
};

// One for each drive and quantity that it has, bounded or not. Then a gantry's alpha and beta, or
// else the rope's whole sway and, with a load chart, the load_share of the rated load.
std::vector<Limit> limits_of(const crane_config &config);

// The rope's angle from the vertical.
double sway_of(const crane_sample &sample);

// The most that may hang at a radius of the rope's top, in kg; infinite without a load chart. The
// chart's last row also answers beyond its end, where a plan may stray by rounding.
double rated_load(const crane_config &config, double radius);

// The share of its limits that a plan may use on a quantity, after the reserve and a speed scale.
double planned_share(Quantity quantity, const crane_config &config, double speed_scale);

// The limits as they are left to a plan.
std::vector<Limit> planned_limits(const crane_config &config, double speed_scale);

}  // namespace crane_demos
