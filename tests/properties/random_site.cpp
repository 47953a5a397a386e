#include "random_site.hpp"

#include <algorithm>

#include "crane_planner.hpp"

namespace crane_properties {
namespace {

// Of the margin: how far anything moves between two poses of the way.
constexpr double kPoseSpacing = 0.5;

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

std::optional<crane_obstacle> obstacle_beside(const Site &site, const Poses &way,
                                              const Point &center, Dice &dice) {
  crane_obstacle obstacle = random_shape(size_of(site.crane), dice);
  std::ranges::copy(center, obstacle.center);
  const Pairs pairs = pairs_with_obstacle(site.crane, obstacle);
  for (int attempt = 0; attempt < 8; ++attempt) {
    if (is_open(site, pairs, way)) return obstacle;
    constexpr double kShrink = 0.7;
    for (double &side : obstacle.size) side *= kShrink;
    obstacle.radius *= kShrink;
    obstacle.height *= kShrink;
  }
  return std::nullopt;
}

Point random_drives(const Crane &crane, Dice &dice) {
  const auto inside = [&](double low, double high) {
    if (!dice.chance(0.05)) return dice.between(low, high);
    return dice.below(2) == 0 ? low : high;
  };
  const Drive first = drives_of(crane)[0];
  return {is_endless(crane) ? inside(-kTurn / 2, kTurn / 2) : inside(first.lowest, first.highest),
          inside(crane.working_range[0], crane.working_range[1]),
          inside(crane.hoist_range[0], crane.hoist_range[1])};
}

// Between the ends of the way, where the load could hang, or where a part could be.
Point random_center(const Site &site, Dice &dice) {
  const Crane &crane = site.crane;
  Point center = dice.chance(0.4)
                     ? on_leg(crane, site.way.front(), site.way.back(), dice.between(0, 1))
                     : random_point(crane, dice);
  if (crane.part_count > 0 && dice.chance(0.3)) {
    const crane_part &part = crane.parts[dice.below(crane.part_count)];
    const Solid steel(*part.shape, frame_of(crane, part.on, pose_at(crane, at_rest(center))));
    const Point direction = random_vector(dice);
    return between(steel.farthest_along(direction), steel.farthest_along(-1 * direction),
                   dice.between(0, 1));
  }
  if (dice.chance(0.5)) center[2] *= dice.between(0, 1);
  return center;
}

Point with_rope(const crane_config &crane, const Point &payload, double rope) {
  Point drives = resting_drives(crane, payload);
  drives[CRANE_HOIST] = rope;
  return resting_payload(crane, drives);
}

// Other ends are as high as this one, unless they hang from a boom.
bool is_support_in_the_way(const Site &site, const crane_obstacle &block, bool is_under_start) {
  Pairs pairs = pairs_with_obstacle(site.crane, block);
  Site rest = site;
  rest.way.erase(is_under_start ? rest.way.begin() : rest.way.end() - 1);
  if (site.crane.type == CRANE_TYPE_BOOM &&
      !keeps_gap(site.crane, pairs, poses_on_way(rest), site.crane.clearance + site.margin / 2)) {
    return true;
  }
  std::erase_if(pairs, [](const Pair &pair) { return pair.part == 0; });
  return !is_open(site, pairs, poses_on_way(site));
}

}  // namespace

Point random_vector(Dice &dice) {
  return {dice.between(-1, 1), dice.between(-1, 1), dice.between(-1, 1)};
}

Point random_point(const Crane &crane, Dice &dice) {
  return resting_payload(crane, random_drives(crane, dice));
}

Site random_site(const Crane &crane, Dice &dice) {
  Site site{crane, {}, size_of(crane) * dice.log_between(0.02, 0.1)};
  site.way.resize(3 + dice.below(3));
  double slew = middle_slew(crane);
  for (Point &point : site.way) {
    Point drives = random_drives(crane, dice);
    // Within half a turn of the last, so that the shorter way stays within the range.
    if (slews(crane) && !is_endless(crane)) {
      slew = drives[0] = std::clamp(drives[0], slew - 0.49 * kTurn, slew + 0.49 * kTurn);
    }
    point = resting_payload(crane, drives);
  }
  return site;
}

Poses poses_on_way(const Site &site) {
  return poses_along(site.crane, site.way, kPoseSpacing * site.margin);
}

bool is_open(const Site &site, const Pairs &pairs, const Poses &poses) {
  return keeps_gap(site.crane, pairs, poses,
                   site.crane.clearance + (1 + kPoseSpacing / 2) * site.margin);
}

bool take_way(Site &site, const std::vector<Point> &way) {
  Site other = site;
  other.way = way;
  const Poses poses = poses_on_way(other);
  const Drives drives = drives_of(site.crane.narrowed(-1e-11));
  for (const Pose &pose : poses) {
    for (int i = 0; i < 3; ++i) {
      if (!(pose.drives[i] >= drives[i].lowest && pose.drives[i] <= drives[i].highest))
        return false;
    }
  }
  if (!is_open(site, all_pairs(site.crane, {}), poses)) return false;
  site.way = way;
  return true;
}

std::optional<crane_obstacle> random_obstacle(const Site &site, const Point &center, Dice &dice) {
  return obstacle_beside(site, poses_on_way(site), center, dice);
}

Obstacles random_obstacles(const Site &site, Dice &dice) {
  const Poses way = poses_on_way(site);
  Obstacles obstacles;
  for (std::size_t left = 4 + dice.below(20); left > 0; --left) {
    const auto obstacle = obstacle_beside(site, way, random_center(site, dice), dice);
    if (obstacle) obstacles.push_back(*obstacle);
  }
  return obstacles;
}

Obstacles obstacles_with_supports(Site &site, Dice &dice) {
  const Crane &crane = site.crane;
  if (has_fixed_rope(crane)) return random_obstacles(site, dice);
  const double longest = crane.hoist_range[1];
  const double lifted = longest - (crane.clearance + site.margin) / unit(pull_of(crane))[2];
  std::vector<Point> way = {with_rope(crane, site.way.front(), longest)};
  for (const Point &point : site.way) {
    way.push_back(with_rope(crane, point, std::min(resting_drives(crane, point)[2], lifted)));
  }
  way.push_back(with_rope(crane, site.way.back(), longest));
  if (!take_way(site, way)) return random_obstacles(site, dice);
  Obstacles obstacles = random_obstacles(site, dice);
  for (const bool is_start : {true, false}) {
    auto block = crane::make<crane_obstacle>();
    block.shape = CRANE_SHAPE_BOX;
    for (double &side : block.size) side = size_of(crane) * dice.log_between(0.05, 1);
    std::ranges::copy(is_start ? way.front() : way.back(), block.center);
    const double gap = dice.chance(0.5) ? 0 : dice.between(0, crane.clearance);
    block.center[2] -= (block.size[2] + crane.payload_size[2]) / 2 + crane.payload_radius + gap;
    if (!is_support_in_the_way(site, block, is_start)) obstacles.push_back(block);
  }
  return obstacles;
}

}  // namespace crane_properties
