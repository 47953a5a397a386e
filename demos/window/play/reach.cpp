#include "window/play/reach.hpp"

#include <algorithm>
#include <cmath>

#include "bullet_sim/geometry.hpp"
#include "files/crane_limits.hpp"

namespace crane_demos {
namespace {

using crane::bullet::Geometry;

// rad above the sway limit. The planner keeps the luff about 5 degrees above it.
constexpr double kLeastLuff = 6 * kRadiansPerDegree;

bool may_hang_at(const crane_config &config, double radius) {
  if (config.load_chart_rows > 0 && radius > config.load_chart[2 * config.load_chart_rows - 2]) {
    return false;
  }
  return radius > 0 && config.payload_mass <= rated_load(config, radius);
}

Bounds pivot_bounds(const crane_config &config) {
  const Geometry geometry(config);
  const Bounds ranges = working_ranges(config);
  if (!geometry.slews()) return {geometry.pivot(ranges.low), geometry.pivot(ranges.high)};
  btVector3 far = geometry.pivot({0, ranges.low.y(), 0});
  far.setMax(geometry.pivot({0, ranges.high.y(), 0}));
  return {{-far.x(), -far.x(), far.z()}, {far.x(), far.x(), far.z()}};
}

}  // namespace

Bounds working_ranges(const crane_config &config) {
  Bounds ranges;
  for (const CraneDrive &drive : drives_of(config)) {
    ranges.low[drive.index] = drive.range[0];
    ranges.high[drive.index] = drive.range[1];
  }
  const Geometry geometry(config);
  if (!geometry.slews()) return ranges;

  constexpr int kSteps = 200;
  double low = INFINITY;
  double high = -INFINITY;
  for (int step = 0; step <= kSteps; ++step) {
    const double at =
        std::lerp(ranges.low.y(), ranges.high.y(), static_cast<double>(step) / kSteps);
    if (geometry.luffs() && at < config.max_sway + kLeastLuff) continue;
    if (!may_hang_at(config, geometry.pivot({0, at, 0}).x())) continue;
    low = std::min(low, at);
    high = std::max(high, at);
  }
  if (low > high) return ranges;  // The driver will say why nothing can be reached.
  ranges.low.setY(low);
  ranges.high.setY(high);
  return ranges;
}

// Scenes have no implicit floor, so the ground is put under everything that there is.
Bounds workspace_of(const crane_config &config, const Obstacles &obstacles) {
  const btVector3 half = payload_half_size(config);
  const double rope = config.hoist_range[1];
  const Bounds pivots = pivot_bounds(config);
  Bounds space{pivots.low - btVector3(0, 0, rope) - half, pivots.high + half * btVector3(1, 1, 0)};
  // A hoist may reach a little below the floor, so that a leaning rope still gets there. A crane
  // that slews stands at its origin.
  const bool has_floor_at_0 =
      slews(config) || (space.low.z() > -0.01 * rope && space.low.z() < rope / 2);
  const double floor = has_floor_at_0 && space.high.z() > 0 ? 0 : space.low.z();
  double ground = floor;
  for (const Obstacle &obstacle : obstacles.all()) {
    const Bounds box = obstacle.bounds();
    const bool is_within_reach = box.size().length() < 4 * space.size().length();
    if (is_within_reach) ground = std::min(ground, box.low.z());
  }
  space.low.setZ(std::max(ground, std::min(floor, space.low.z() - rope)));
  return space;
}

btVector3 payload_half_size(const crane_config &config) {
  btVector3 half = crane::bullet::to_vector(config.payload_size) / 2;
  if (slews(config)) {
    half.setValue(std::hypot(half.x(), half.y()), std::hypot(half.x(), half.y()), half.z());
  } else {
    half = btMatrix3x3(btQuaternion({0, 0, 1}, config.payload_yaw)).absolute() * half;
  }
  return half + config.payload_radius * btVector3(1, 1, 1);
}

}  // namespace crane_demos
