#pragma once

#include <array>
#include <cstddef>
#include <numbers>
#include <string>
#include <string_view>

#include "crane_planner.h"

namespace crane_demos {

inline constexpr double kRadiansPerDegree = std::numbers::pi / 180;
inline constexpr double kFullTurn = 2 * std::numbers::pi;

enum class Quantity { kPosition, kSpeed, kAcceleration, kForce, kSway, kLoadShare };

// One drive of a crane of any type, in SI units and radians. What has no limit is infinite.
struct CraneDrive {
  std::size_t index;      // into the per-drive arrays of a sample
  std::string_view name;  // bridge, trolley, hoist, slew or luff
  bool turns;             // its position is an angle, its mass an inertia and its force a torque
  bool has_force;         // false for a boom crane's slew and luff, whose masses are not known
  double mass;
  std::array<double, 2> range;
  double max_speed;
  double max_acceleration;
  double min_force;
  double max_force;

  // As in a CSV: slew, slew_speed, slew_acceleration or slew_torque.
  [[nodiscard]] std::string column(Quantity quantity) const;
};

std::array<CraneDrive, 3> drives_of(const crane_config &config);

[[nodiscard]] inline bool slews(const crane_config &config) {
  return config.type != CRANE_TYPE_GANTRY;
}

// One linear drive's fields of crane_config: config.*drive.mass.
struct DriveFields {
  std::size_t index;  // into the per-drive arrays of a sample
  std::string_view name;
  double crane_config::*mass;
  decltype(&crane_config::bridge_range) range;
  double crane_config::*max_speed;
  double crane_config::*max_acceleration;
  double crane_config::*max_force;
};

// A gantry's. A tower has the last two, and a boom crane the last.
inline constexpr std::array<DriveFields, 3> kDrives{{
    {CRANE_BRIDGE, "bridge", &crane_config::bridge_mass, &crane_config::bridge_range,
     &crane_config::bridge_max_speed, &crane_config::bridge_max_acceleration,
     &crane_config::bridge_max_force},
    {CRANE_TROLLEY, "trolley", &crane_config::trolley_mass, &crane_config::trolley_range,
     &crane_config::trolley_max_speed, &crane_config::trolley_max_acceleration,
     &crane_config::trolley_max_force},
    {CRANE_HOIST, "hoist", &crane_config::hoist_mass, &crane_config::hoist_range,
     &crane_config::hoist_max_speed, &crane_config::hoist_max_acceleration,
     &crane_config::hoist_max_force},
}};

}  // namespace crane_demos
