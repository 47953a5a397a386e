#include "plots/reach.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "files/crane_limits.hpp"
#include "plots/crane_pose.hpp"

namespace crane_demos {
namespace {

using Points = std::vector<chart::Point>;

// The planner keeps a boom this far above the sway limit, whatever its range says.
constexpr double kLuffAboveSway = 5 * kRadiansPerDegree;

chart::Mark reach_edge(Points points, const char *label) {
  return {.kind = chart::Mark::Kind::kPolygon,
          .points = std::move(points),
          .style = {.stroke = "#7b8794", .width = 1, .dashed = true},
          .label = label};
}

chart::Mark rated_area(Points points, const crane_config &config) {
  return {.kind = chart::Mark::Kind::kPolygon,
          .points = std::move(points),
          .style = {.stroke = "none", .fill = "#cdeedd", .opacity = 0.45},
          .label = config.load_chart_rows == 0
                       ? ""
                       : fmt::format("rated for {:g} kg", config.payload_mass)};
}

double top_height(const crane_config &config, double radius) {
  return rope_top(config, drives_at_rest(config, std::array{radius, 0.0, 0.0}))[2];
}

std::array<double, 2> slew_sector(const crane_config &config) {
  const auto [low, high] = drives_of(config)[CRANE_SLEW].range;
  return high - low < kFullTurn ? std::array{low, high} : std::array{0.0, kFullTurn};
}

// Out along the outer arc and back along the inner one.
Points ring_sector(const Radii &radii, const std::array<double, 2> &sector) {
  Points points = arc(radii[1], sector[0], sector[1]);
  const Points inner = arc(radii[0], sector[1], sector[0]);
  points.insert(points.end(), inner.begin(), inner.end());
  return points;
}

// Out along the shortest rope and back along the longest.
Points radial_section(const crane_config &config, const Radii &radii) {
  constexpr int kArcSteps = 60;
  Points points;
  for (int step = 0; step <= 2 * kArcSteps + 1; ++step) {
    const bool is_back = step > kArcSteps;
    const double share = static_cast<double>(is_back ? 2 * kArcSteps + 1 - step : step) / kArcSteps;
    const double radius = std::lerp(radii[0], radii[1], share);
    points.push_back({radius, top_height(config, radius) - config.hoist_range[is_back ? 1 : 0]});
  }
  return points;
}

void add_gantry_reach(chart::Panel &map, View view, const crane_config &config) {
  const auto [left, right] = config.bridge_range;
  const bool top = view == View::kTop;
  const double low = top ? config.trolley_range[0] : config.rail_height - config.hoist_range[1];
  const double high = top ? config.trolley_range[1] : config.rail_height - config.hoist_range[0];
  map.marks.push_back(
      reach_edge({{left, low}, {right, low}, {right, high}, {left, high}}, top ? "" : "reach"));
  if (top) return;
  map.marks.push_back({.points = {{left, config.rail_height}, {right, config.rail_height}},
                       .style = {.width = 3},
                       .label = "rail"});
}

}  // namespace

Radii reach_radii(const crane_config &config) {
  if (config.type != CRANE_TYPE_BOOM) return std::to_array(config.trolley_range);
  const auto [lowest, highest] = config.luff_range;
  const auto radius_at = [&](double luff) {
    return rope_top(config, std::array{0.0, luff, 0.0})[0];
  };
  return {radius_at(highest), radius_at(std::max(lowest, config.max_sway + kLuffAboveSway))};
}

Window reach_box(const crane_config &config) {
  if (!slews(config)) {
    return {{config.bridge_range[0], config.trolley_range[0],
             config.rail_height - config.hoist_range[1]},
            {config.bridge_range[1], config.trolley_range[1], config.rail_height}};
  }
  const auto [inner, outer] = reach_radii(config);
  return {{-outer, -outer, top_height(config, outer) - config.hoist_range[1]},
          {outer, outer, top_height(config, inner)}};
}

std::vector<Radii> rated_radii(const crane_config &config) {
  const auto [inner, outer] = reach_radii(config);
  if (config.load_chart_rows == 0) return {{inner, outer}};
  std::vector<Radii> rings;
  double from = inner;
  for (std::size_t row = 0; row < config.load_chart_rows; ++row) {
    const double to = std::min(config.load_chart[2 * row], outer);
    if (to <= from) continue;
    const double spare_from = rated_load(config, from) - config.payload_mass;
    const double spare_to = rated_load(config, to) - config.payload_mass;
    if (spare_from >= 0 || spare_to >= 0) {
      const auto crossing = [&] {
        return std::lerp(from, to, spare_from / (spare_from - spare_to));
      };
      const Radii ring{spare_from < 0 ? crossing() : from, spare_to < 0 ? crossing() : to};
      if (rings.empty() || rings.back()[1] < ring[0]) rings.push_back(ring);
      rings.back()[1] = ring[1];
    }
    from = to;
  }
  return rings;
}

void add_reach(chart::Panel &map, View view, const crane_config &config) {
  if (!slews(config)) return add_gantry_reach(map, view, config);
  if (view != View::kTop) return;
  const std::array<double, 2> sector = slew_sector(config);
  // Below the obstacles, which it would tint.
  for (const Radii &ring : rated_radii(config)) {
    map.marks.insert(map.marks.begin(), rated_area(ring_sector(ring, sector), config));
  }
  if (sector[1] - sector[0] < kFullTurn) {
    map.marks.push_back(reach_edge(ring_sector(reach_radii(config), sector), "reach"));
    return;
  }
  for (const double radius : reach_radii(config)) {
    map.marks.push_back(reach_edge(arc(radius, 0, kFullTurn), "reach"));
  }
}

void add_radial_reach(chart::Panel &diagram, const crane_config &config) {
  for (const Radii &ring : rated_radii(config)) {
    diagram.marks.push_back(rated_area(radial_section(config, ring), config));
    diagram.marks.back().label.clear();
  }
  diagram.marks.push_back(reach_edge(radial_section(config, reach_radii(config)), "reach"));
  // A level boom's longest rope ends far below the ground, which is not worth the room.
  for (chart::Mark &mark : diagram.marks) mark.sets_axes = false;
  const Window box = reach_box(config);
  diagram.marks.push_back({.points = {{box.high[0], box.high[2]}}});
}

}  // namespace crane_demos
