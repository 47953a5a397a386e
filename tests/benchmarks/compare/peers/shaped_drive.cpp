#include "peers/shaped_drive.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crane_compare {

using Eigen::Array3d;

Array3d top_speeds(const crane_config &c) {
  return {c.bridge_max_speed, c.trolley_max_speed, c.hoist_max_speed};
}

Array3d top_accelerations(const crane_config &c) {
  const double weight = c.payload_mass * c.gravity;
  const double by_sway = c.gravity * std::tan(c.max_sway);
  const Array3d force(c.bridge_max_force, c.trolley_max_force,
                      std::min(c.hoist_max_force - weight, weight - c.hoist_min_force));
  return (force / (Array3d(c.bridge_mass, c.trolley_mass, c.hoist_mass) + c.payload_mass))
      .min(Array3d(c.bridge_max_acceleration, c.trolley_max_acceleration, c.hoist_max_acceleration))
      .min(Array3d(by_sway, by_sway, c.gravity));
}

double duration_at_top_speeds(const crane_config &config, const std::vector<Array3d> &path) {
  double duration = 0;
  for (std::size_t leg = 1; leg < path.size(); ++leg) {
    duration += ((path[leg] - path[leg - 1]).abs() / top_speeds(config)).maxCoeff();
  }
  return duration;
}

double shaped_duration(const crane_config &config, const std::vector<Array3d> &path) {
  double duration = 0;
  for (std::size_t leg = 1; leg < path.size(); ++leg) {
    const Array3d distance = (path[leg] - path[leg - 1]).abs();
    if (distance.maxCoeff() == 0) continue;
    // In legs per second, and per second squared.
    const double acceleration = (top_accelerations(config) / distance).minCoeff();
    const double speed =
        std::min((top_speeds(config) / distance).minCoeff(), std::sqrt(acceleration));
    duration += 1 / speed + speed / acceleration;

    const double rope = config.rail_height - (path[leg].z() + path[leg - 1].z()) / 2;
    const bool sways = distance.head<2>().maxCoeff() > 0;
    if (sways) duration += std::numbers::pi * std::sqrt(rope / config.gravity);
  }
  return duration;
}

}  // namespace crane_compare
