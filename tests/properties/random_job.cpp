#include "random_job.hpp"

#include <algorithm>

namespace crane_properties {
namespace {

// Somewhere straight below; or the top itself.
Point foot_below(const crane_config &crane, const Point &top, Dice &dice) {
  if (dice.chance(0.25)) return top;
  return {top[0], top[1], top[2] - size_of(crane) * dice.log_between(0.003, 0.5)};
}

}  // namespace

Rules add_random_rules(Site &site, Dice &dice) {
  const crane_config &crane = site.crane;
  std::vector<Point> way = site.way;
  if (dice.chance(0.1)) way.back() = way.front();
  if (!take_way(site, way)) way = site.way;
  Rules rules;
  if (dice.chance(0.3)) rules.speed_scale = dice.log_between(0.1, 1);
  const bool is_round_trip = way.back() == way.front();
  std::vector<Point> longer = way;
  longer.insert(longer.begin(), foot_below(crane, way.front(), dice));
  if (is_round_trip) longer.push_back(longer.front());
  take_way(site, longer);
  if (!is_round_trip) {
    longer = site.way;
    longer.push_back(foot_below(crane, way.back(), dice));
    take_way(site, longer);
  }
  const Point first = site.way.front(), last = site.way.back();
  rules.lift = way.front()[2] - first[2];
  rules.set_down = way.back()[2] - last[2];
  if (dice.chance(0.5)) {
    const double lowest = std::ranges::min(way, {}, [](const Point &at) { return at[2]; })[2];
    rules.travel_height = lowest - (dice.chance(0.4) ? 0 : dice.between(0, 0.1) * size_of(crane));
    if (*rules.travel_height == way.front()[2]) rules.lift *= dice.below(2);
    if (*rules.travel_height == way.back()[2]) rules.set_down *= dice.below(2);
  }
  for (std::size_t i = 1; i + 1 < way.size(); ++i) {
    if (dice.chance(0.5)) continue;
    const double radius = dice.chance(0.4) ? 0 : size_of(crane) * dice.log_between(1e-4, 0.5);
    auto &via = rules.via.emplace_back();
    via[3] = radius;
    for (int axis = 0; axis < 3; ++axis)
      via[axis] = way[i][axis] + radius * dice.between(-0.4, 0.4);
  }
  return rules;
}

}  // namespace crane_properties
