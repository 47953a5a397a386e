#include "data_sheet.hpp"

#include <algorithm>

namespace crane_properties {
namespace {

double limit_or_none(double limit) { return limit == 0 ? INFINITY : limit; }

Drives whole_drives_of(const crane_config &c) {
  Drives drives = {{{"bridge", c.bridge_range[0], c.bridge_range[1], c.bridge_max_speed,
                     c.bridge_max_acceleration, -c.bridge_max_force, c.bridge_max_force},
                    {"trolley", c.trolley_range[0], c.trolley_range[1], c.trolley_max_speed,
                     c.trolley_max_acceleration, -c.trolley_max_force, c.trolley_max_force},
                    {"hoist", c.hoist_range[0], c.hoist_range[1], c.hoist_max_speed,
                     c.hoist_max_acceleration, c.hoist_min_force, c.hoist_max_force}}};
  if (slews(c)) {
    const double beyond = is_endless(c) ? INFINITY : 0, torque = limit_or_none(c.slew_max_torque);
    drives[0] = {"slew",
                 c.slew_range[0] - beyond,
                 c.slew_range[1] + beyond,
                 c.slew_max_speed,
                 limit_or_none(c.slew_max_acceleration),
                 -torque,
                 torque};
  }
  if (c.type == CRANE_TYPE_BOOM) {
    drives[1] = {"luff",
                 c.luff_range[0],
                 c.luff_range[1],
                 c.luff_max_speed,
                 limit_or_none(c.luff_max_acceleration),
                 -HUGE_VAL,
                 HUGE_VAL};
  }
  return drives;
}

}  // namespace

Drives drives_of(const crane_config &crane) {
  Drives drives = whole_drives_of(crane);
  const double usable = 1 - crane.reserve;
  for (Drive &drive : drives) {
    const double held = &drive == &drives[CRANE_HOIST] ? crane.payload_mass * crane.gravity : 0;
    drive.speed *= usable;
    drive.acceleration *= usable;
    drive.least_force = held + usable * (drive.least_force - held);
    drive.most_force = held + usable * (drive.most_force - held);
  }
  return drives;
}

double rated_load(const crane_config &crane, double radius) {
  if (crane.load_chart_rows == 0) return INFINITY;
  const double *row = crane.load_chart;
  if (radius <= row[0]) return row[1];
  for (uint32_t i = 1; i < crane.load_chart_rows; ++i, row += 2) {
    if (radius <= row[2]) return std::lerp(row[1], row[3], (radius - row[0]) / (row[2] - row[0]));
  }
  return 0;
}

double radius_at(const crane_config &crane, double second_drive) {
  if (crane.type != CRANE_TYPE_BOOM) return second_drive;
  return crane.boom_foot[0] + crane.boom_length * std::cos(second_drive);
}

Point levers_at(const crane_config &crane, double second_drive) {
  return {slews(crane) ? radius_at(crane, second_drive) : 1,
          crane.type == CRANE_TYPE_BOOM ? crane.boom_length : 1, 1};
}

Point shortest_levers(const crane_config &crane) {
  const Drive second = drives_of(crane)[1];
  return std::min(levers_at(crane, second.lowest), levers_at(crane, second.highest));
}

Point longest_levers(const crane_config &crane) {
  const Drive second = drives_of(crane)[1];
  return std::max(levers_at(crane, second.lowest), levers_at(crane, second.highest));
}

Point steady_accelerations(const crane_config &crane) {
  const Drives drives = drives_of(crane);
  const Point levers = longest_levers(crane);
  const double load = crane.payload_mass, carried = crane.trolley_mass + load;
  const Point masses = {slews(crane) ? crane.slew_inertia + carried * levers[0] * levers[0]
                                     : crane.bridge_mass + load,
                        carried, crane.hoist_mass + load};
  Point rates{};
  for (int i = 0; i < 3; ++i) {
    const double held = i == CRANE_HOIST ? load * crane.gravity : 0;
    const double force = std::min(drives[i].most_force - held, held - drives[i].least_force);
    const double by_rope = crane.gravity * (i == CRANE_HOIST ? 0.5 : std::tan(crane.max_sway));
    rates[i] = std::min({drives[i].acceleration, force / masses[i], by_rope / levers[i]});
  }
  return rates;
}

double run_up_time(const crane_config &crane) {
  const Drives drives = drives_of(crane);
  const Point rates = steady_accelerations(crane);
  double time = 0;
  for (int i = 0; i < 3; ++i) time = std::max(time, drives[i].speed / rates[i]);
  return time;
}

double longest_period(const crane_config &crane) {
  return kTurn * std::sqrt(crane.hoist_range[1] / crane.gravity);
}

}  // namespace crane_properties
