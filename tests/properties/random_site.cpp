#include "random_site.hpp"

#include <algorithm>
#include <numbers>

#include "crane_planner.hpp"
#include "gaps.hpp"

namespace crane_properties {
namespace {

double sometimes(Dice &dice, double limit) { return dice.chance(0.6) ? limit : INFINITY; }

void choose_range(double (&range)[2], double height, Dice &dice) {
  range[0] = dice.chance(0.15) ? height * dice.between(-1000, 1000) : 0;
  range[1] = range[0] + height * dice.log_between(0.5, 6);
}

void choose_drives(crane_config &crane, Dice &dice) {
  const double load = crane.payload_mass;
  const auto speed = [&] {
    return std::sqrt(crane.gravity * crane.rail_height) * dice.log_between(0.01, 0.3);
  };
  const auto acceleration = [&] { return crane.gravity * dice.log_between(0.005, 0.2); };
  crane.trolley_mass = load * dice.log_between(0.1, 20);
  crane.bridge_mass = crane.trolley_mass * dice.log_between(1.2, 10);
  crane.hoist_mass = load * dice.log_between(0.05, 20);
  crane.bridge_max_speed = speed();
  crane.trolley_max_speed = speed();
  crane.hoist_max_speed = speed() / 2;
  crane.bridge_max_acceleration = sometimes(dice, acceleration());
  crane.trolley_max_acceleration = sometimes(dice, acceleration());
  crane.hoist_max_acceleration = sometimes(dice, acceleration());
  crane.bridge_max_force = sometimes(dice, (crane.bridge_mass + load) * acceleration());
  crane.trolley_max_force = sometimes(dice, (crane.trolley_mass + load) * acceleration());
  crane.hoist_max_force = sometimes(dice, load * crane.gravity * (1 + dice.log_between(0.05, 2)));
  crane.hoist_min_force = dice.chance(0.5) ? 0 : load * crane.gravity * dice.between(0, 0.8);
}

crane_obstacle random_shape(double height, Dice &dice) {
  auto obstacle = crane::make<crane_obstacle>();
  const auto length = [&] { return height * dice.log_between(0.1, 2); };
  if (dice.chance(0.6)) {
    obstacle.shape = CRANE_SHAPE_BOX;
    for (double &side : obstacle.size) side = length();
    if (dice.chance(0.3)) obstacle.size[dice.below(3)] = height * 1e-4;
    const double half_yaw = dice.chance(0.5) ? 0 : dice.between(0, std::numbers::pi);
    obstacle.rotation[2] = std::sin(half_yaw);
    obstacle.rotation[3] = std::cos(half_yaw);
  } else if (dice.chance(0.6)) {
    obstacle.shape = CRANE_SHAPE_CYLINDER;
    obstacle.radius = height * dice.log_between(0.002, 0.5);
    obstacle.height = length();
  } else {
    obstacle.shape = CRANE_SHAPE_SPHERE;
    obstacle.radius = length() / 2;
  }
  return obstacle;
}

// Of the load at rest on a rope of that length.
double resting_height(const crane_config &crane, double rope) {
  const Point pull = pull_of(crane);
  return crane.rail_height - rope / std::hypot(1.0, std::hypot(pull[0], pull[1]) / pull[2]);
}

bool leaves_way_open(const Site &site, const crane_obstacle &obstacle) {
  for (std::size_t i = 1; i < site.way.size(); ++i) {
    const double gap = creeping_gap(site.crane, obstacle, site.way[i - 1], site.way[i]);
    if (gap < site.crane.clearance + site.margin) return false;
  }
  return true;
}

}  // namespace

crane_config random_crane(Dice &dice) {
  auto crane = crane::make<crane_config>();
  const double height = dice.log_between(0.3, 100);
  crane.rail_height = height;
  if (dice.chance(0.1)) crane.gravity = dice.log_between(1.6, 25);
  crane.max_sway = dice.log_between(0.5, 20) * std::numbers::pi / 180;
  crane.payload_mass = dice.log_between(0.01, 5e5);
  if (dice.chance(0.6)) {
    for (double &side : crane.payload_size) side = height * dice.log_between(0.02, 0.2);
  }
  if (dice.chance(0.6)) crane.payload_radius = height * dice.log_between(0.005, 0.05);
  if (dice.chance(0.8)) crane.clearance = height * dice.log_between(0.002, 0.03);
  const bool has_weight = dice.chance(0.5);
  if (has_weight) crane.snap_weight = dice.log_between(1e-3, 10);
  choose_range(crane.bridge_range, height, dice);
  choose_range(crane.trolley_range, height, dice);
  crane.hoist_range[0] = height * dice.between(0.1, 0.4);
  crane.hoist_range[1] = height * dice.between(0.7, 1);
  choose_drives(crane, dice);
  crane.seed = dice.below(1000);
  crane.quickest = !has_weight && crane.seed % 3 == 0 ? 1 : 0;
  return crane;
}

void fix_rope(crane_config &crane, Dice &dice) {
  const double length = dice.between(crane.hoist_range[0], crane.hoist_range[1]);
  crane.hoist_range[1] = length;
  crane.hoist_range[0] = dice.chance(0.7) ? length : length * (1 - dice.log_between(1e-6, 0.02));
}

void fix_some_ropes(crane_config &crane, uint64_t percent, uint64_t seed, uint64_t number) {
  Dice dice(seed, ~number);
  if (dice.below(100) < percent && !has_fixed_rope(crane)) fix_rope(crane, dice);
}

bool has_fixed_rope(const crane_config &crane) {
  return crane.hoist_range[0] >= 0.98 * crane.hoist_range[1];
}

void add_air_and_reserve(crane_config &crane, Dice &dice) {
  if (dice.chance(0.5)) crane.reserve = dice.chance(0.1) ? 0.9 : dice.between(0, 0.5);
  if (dice.chance(0.7)) {
    crane.payload_damping =
        std::sqrt(crane.gravity / crane.rail_height) * dice.log_between(0.003, 1);
  }
  if (dice.chance(0.3)) return;
  const double weight = crane.payload_mass * crane.gravity;
  const double usable = 1 - crane.reserve;
  // The wind may take up a part of this, from each side and from above or below.
  const double spare = usable * std::min({crane.hoist_max_force - weight,
                                          weight - crane.hoist_min_force, weight / 2});
  const double sideways =
      std::min(weight * std::tan(crane.max_sway), std::sqrt(spare * weight / 2));
  const Point most = {std::min(sideways, usable * crane.bridge_max_force),
                      std::min(sideways, usable * crane.trolley_max_force), spare / 2};
  for (int axis = 0; axis < 3; ++axis) {
    if (dice.chance(axis == 2 ? 0.3 : 0.8))
      crane.wind_force[axis] = most[axis] * dice.between(-0.7, 0.7);
  }
}

Point random_point(const crane_config &crane, Dice &dice) {
  const auto inside = [&](const double(&range)[2]) {
    return dice.chance(0.05) ? range[dice.below(2)] : dice.between(range[0], range[1]);
  };
  const Point pivot = {inside(crane.bridge_range), inside(crane.trolley_range), crane.rail_height};
  return along_rope(crane, at_rest(pivot), resting_height(crane, inside(crane.hoist_range)));
}

Site random_site(const crane_config &crane, Dice &dice) {
  Site site{crane, {}, crane.rail_height * dice.log_between(0.02, 0.1)};
  site.way.resize(3 + dice.below(3));
  for (Point &point : site.way) point = random_point(crane, dice);
  return site;
}

std::optional<crane_obstacle> random_obstacle(const Site &site, const Point &center, Dice &dice) {
  crane_obstacle obstacle = random_shape(site.crane.rail_height, dice);
  std::ranges::copy(center, obstacle.center);
  for (int attempt = 0; attempt < 8; ++attempt) {
    if (leaves_way_open(site, obstacle)) return obstacle;
    constexpr double kShrink = 0.7;
    for (double &side : obstacle.size) side *= kShrink;
    obstacle.radius *= kShrink;
    obstacle.height *= kShrink;
  }
  return std::nullopt;
}

std::vector<crane_obstacle> random_obstacles(const Site &site, Dice &dice) {
  std::vector<crane_obstacle> obstacles;
  for (std::size_t left = 4 + dice.below(20); left > 0; --left) {
    Point center = dice.chance(0.4) ? between(site.way.front(), site.way.back(), dice.between(0, 1))
                                    : random_point(site.crane, dice);
    if (dice.chance(0.5)) center[2] *= dice.between(0, 1);
    if (const auto obstacle = random_obstacle(site, center, dice)) obstacles.push_back(*obstacle);
  }
  return obstacles;
}

std::vector<crane_obstacle> obstacles_with_supports(Site &site, Dice &dice) {
  const crane_config &crane = site.crane;
  if (has_fixed_rope(crane)) return random_obstacles(site, dice);
  const double floor = resting_height(crane, crane.hoist_range[1]);
  const double lift = crane.clearance + site.margin;
  for (Point &point : site.way)
    point = along_rope(crane, at_rest(point), std::max(point[2], floor + lift));
  const auto below = [&](const Point &point) { return along_rope(crane, at_rest(point), floor); };
  site.way.insert(site.way.begin(), below(site.way.front()));
  site.way.push_back(below(site.way.back()));
  std::vector<crane_obstacle> obstacles = random_obstacles(site, dice);
  for (const Point &end : {site.way.front(), site.way.back()}) {
    crane_obstacle &block = obstacles.emplace_back(crane::make<crane_obstacle>());
    block.shape = CRANE_SHAPE_BOX;
    for (double &side : block.size) side = crane.rail_height * dice.log_between(0.05, 1);
    std::ranges::copy(end, block.center);
    const double gap = dice.chance(0.5) ? 0 : dice.between(0, crane.clearance);
    block.center[2] -= (block.size[2] + crane.payload_size[2]) / 2 + crane.payload_radius + gap;
  }
  return obstacles;
}

}  // namespace crane_properties
