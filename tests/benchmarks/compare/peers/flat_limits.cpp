#include "peers/flat_limits.hpp"

#include <array>
#include <cmath>

#include "files/drives.hpp"

namespace crane_compare {
namespace {

// A quantity with its first two time derivatives.
using Jet = Eigen::Array3d;

Jet product(const Jet &a, const Jet &b) {
  return {a[0] * b[0], a[1] * b[0] + a[0] * b[1], a[2] * b[0] + 2 * a[1] * b[1] + a[0] * b[2]};
}

Jet power(const Jet &a, double exponent) {
  const double value = std::pow(a[0], exponent);
  const double slope = exponent * value / a[0];
  return {value, slope * a[1], slope * (a[2] + (exponent - 1) * a[1] * a[1] / a[0])};
}

}  // namespace

bool is_within_limits(const crane_config &config, const FlatMotion &motion) {
  const auto position = [&](int axis) -> Jet { return motion.row(axis).head<3>(); };
  const auto acceleration = [&](int axis) -> Jet { return motion.row(axis).tail<3>(); };
  const Jet lift = acceleration(2) + Jet(config.gravity, 0, 0);
  if (lift[0] <= 0) return false;
  const Jet per_lift = power(lift, -1);
  const Jet drop = Jet(config.rail_height, 0, 0) - position(2);

  std::array<Jet, 3> drives;
  std::array<double, 3> forces{};
  Jet squared_stretch(1, 0, 0);  // of the rope's length over its drop
  for (int axis = 0; axis < 2; ++axis) {
    const Jet slope = product(acceleration(axis), per_lift);
    if (std::abs(slope[0]) > std::tan(config.max_sway)) return false;
    squared_stretch += product(slope, slope);
    drives[axis] = position(axis) + product(drop, slope);
    forces[axis] = config.*crane_demos::kDrives[axis].mass * drives[axis][2] +
                   config.payload_mass * motion(axis, 2);
  }
  const Jet stretch = power(squared_stretch, 0.5);
  drives[CRANE_HOIST] = product(drop, stretch);
  forces[CRANE_HOIST] =
      config.payload_mass * lift[0] * stretch[0] - config.hoist_mass * drives[CRANE_HOIST][2];

  for (const crane_demos::DriveFields &fields : crane_demos::kDrives) {
    const Jet &drive = drives[fields.index];
    const double force = forces[fields.index];
    const double least_force =
        fields.index == CRANE_HOIST ? config.hoist_min_force : -(config.*fields.max_force);
    if (drive[0] < (config.*fields.range)[0] || drive[0] > (config.*fields.range)[1] ||
        std::abs(drive[1]) > config.*fields.max_speed ||
        std::abs(drive[2]) > config.*fields.max_acceleration || force < least_force ||
        force > config.*fields.max_force) {
      return false;
    }
  }
  return true;
}

}  // namespace crane_compare
