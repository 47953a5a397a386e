#include "plots/rule_marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "files/crane_limits.hpp"
#include "plots/reach.hpp"

namespace crane_demos {
namespace {

constexpr const char *kRuleColour = "#7e3fbf";

void add_via_ball(chart::Panel &map, View view, std::span<const double, 4> ball,
                  std::size_t index) {
  auto sphere = crane::make<crane_obstacle>();
  sphere.shape = CRANE_SHAPE_SPHERE;
  std::ranges::copy(ball.first<3>(), std::begin(sphere.center));
  sphere.radius = ball[3];
  const chart::Point center = project(sphere.center, view);
  if (sphere.radius > 0) {
    map.marks.push_back(
        {.kind = chart::Mark::Kind::kPolygon,
         .points = outline(sphere, view),
         .style = {.stroke = kRuleColour, .width = 1.2, .fill = "#d9c2f0", .opacity = 0.6}});
  }
  map.marks.push_back({.kind = chart::Mark::Kind::kDots,
                       .points = {center},
                       .style = {.stroke = kRuleColour, .width = 1.2, .fill = "white"},
                       .label = view == View::kTop ? "via" : "",
                       .size = 7});
  map.marks.push_back({.kind = chart::Mark::Kind::kText,
                       .points = {center},
                       .label = std::to_string(index),
                       .size = 10,
                       .sets_axes = false});
}

}  // namespace

void add_route_rules(chart::Panel &map, View view, const Rules &rules) {
  if (view == View::kSide && rules.travel_height) {
    map.marks.push_back({.kind = chart::Mark::Kind::kLevel,
                         .points = {{0, *rules.travel_height}},
                         .style = {.stroke = kRuleColour, .width = 1.4, .dashed = true},
                         .label = "travel height"});
  }
  for (std::size_t i = 0; i < rules.via_count(); ++i) add_via_ball(map, view, rules.via_ball(i), i);
}

void add_lift_and_set_down(chart::Panel &map, const Rules &rules, std::span<const double, 3> start,
                           std::span<const double, 3> target) {
  for (const auto &[end, height] :
       {std::pair(start, rules.lift), std::pair(target, rules.set_down)}) {
    const double top = std::max(end[2] + height, rules.travel_height.value_or(end[2]));
    if (top <= end[2]) continue;
    map.marks.push_back({.points = {{end[0], end[2]}, {end[0], top}},
                         .style = {.stroke = kRuleColour, .width = 8, .opacity = 0.45},
                         .label = "lift, set-down"});
  }
}

void add_wind(chart::Panel &map, View view, const crane_config &config) {
  const chart::Point force = project(config.wind_force, view);
  const double strength = std::hypot(force.x, force.y);
  if (strength == 0) return;

  const Window reach = reach_box(config);
  const chart::Point low = project(reach.low, view);
  const chart::Point high = project(reach.high, view);
  const double half = std::max(high.x - low.x, high.y - low.y) / 30;
  const chart::Point center{low.x + 1.5 * half, high.y - 1.5 * half};
  const auto at = [&](double ahead, double left) {
    return chart::Point{center.x + half * (ahead * force.x - left * force.y) / strength,
                        center.y + half * (ahead * force.y + left * force.x) / strength};
  };
  const Unit unit = unit_of(Quantity::kForce, config);
  map.marks.push_back(
      {.kind = chart::Mark::Kind::kPolygon,
       .points = {at(1, 0), at(0.3, 0.45), at(0.3, 0.15), at(-1, 0.15), at(-1, -0.15),
                  at(0.3, -0.15), at(0.3, -0.45)},
       .style = {.stroke = chart::kMutedInk, .width = 0.8, .fill = "#cfe8dc"},
       .label = fmt::format("wind, {:.3g} {}", strength * unit.factor, unit.symbol)});
}

}  // namespace crane_demos
