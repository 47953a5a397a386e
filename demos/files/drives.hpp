#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "crane_planner.h"

namespace crane_demos {

// One drive's fields of crane_config, so that code can loop over the three: config.*drive.mass.
struct DriveFields {
  std::size_t index;  // into the per-drive arrays of a sample
  std::string_view name;
  double crane_config::*mass;
  decltype(&crane_config::bridge_range) range;
  double crane_config::*max_speed;
  double crane_config::*max_acceleration;
  double crane_config::*max_force;
};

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
