#include "plots/slewing_panels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "files/crane_limits.hpp"
#include "plots/crane_marks.hpp"
#include "plots/reach.hpp"
#include "plots/scene_map.hpp"

namespace crane_demos {
namespace {

// The same moment, had the jib or boom pointed along x.
crane_sample unslewed(crane_sample moment) {
  moment.position[0] = std::hypot(moment.position[0], moment.position[1]);
  moment.position[1] = moment.drive_position[CRANE_SLEW] = 0;
  return moment;
}

void add_part_names(chart::Panel &diagram, const Scene &scene, DrivePositions drives) {
  const CraneArrays &arrays = *scene.crane_arrays;
  for (std::size_t i = 0; i < arrays.parts.size(); ++i) {
    const crane_obstacle shape = posed_part(scene.config, arrays.parts[i], drives);
    diagram.marks.push_back({.kind = chart::Mark::Kind::kText,
                             .points = {project(shape.center, View::kSide)},
                             .label = arrays.part_sources[i].name,
                             .size = 10,
                             .sets_axes = false});
  }
}

void add_cuts(chart::Panel &diagram, const std::vector<crane_obstacle> &obstacles,
              const crane_sample &end, const char *colour, const char *label) {
  for (const crane_obstacle &obstacle : obstacles) {
    if (!has_outline(obstacle)) continue;
    const auto cut = cross_section(seen_from_slew(obstacle, end.drive_position[CRANE_SLEW]));
    if (std::ranges::none_of(cut, [](const chart::Point &point) { return point.x > 0; })) continue;
    diagram.marks.push_back(
        {.kind = chart::Mark::Kind::kPolygon,
         .points = cut,
         .style = {.stroke = colour, .width = 1.2, .fill = "#c3cad3", .opacity = 0.7},
         .label = label,
         .sets_axes = false});
  }
}

chart::Panel range_diagram(const Scene &scene, std::size_t request,
                           const std::vector<crane_sample> &way) {
  const crane_config &config = scene.config;
  chart::Panel diagram{
      .title = "Range diagram", .x_label = "radius (m)", .y_label = "z (m)", .equal_scale = true};
  const crane_sample start = unslewed(way.front());
  const crane_sample target = unslewed(way.back());
  add_radial_reach(diagram, config);
  const std::vector<crane_obstacle> obstacles = scene.obstacles_for(request);
  add_cuts(diagram, obstacles, way.front(), kStartColour, "cut at start");
  add_cuts(diagram, obstacles, way.back(), kTargetColour, "cut at target");
  const auto drawn = static_cast<std::ptrdiff_t>(diagram.marks.size());
  add_crane_at_ends(diagram, View::kSide, config, start.drive_position, target.drive_position);
  add_payloads(diagram, View::kSide, config, {start, target});
  // Two samples are the ends of a request without a plan.
  if (way.size() > 2) {
    chart::Mark path{.style = {.stroke = chart::kPalette[0], .width = 2.4}};
    for (const crane_sample &moment : way)
      path.points.push_back(project(unslewed(moment).position, View::kSide));
    diagram.marks.push_back(std::move(path));
  }
  add_ends(diagram, View::kSide, start.position, target.position);
  // The side view's legend explains these.
  for (auto mark = diagram.marks.begin() + drawn; mark != diagram.marks.end(); ++mark)
    mark->label.clear();
  add_part_names(diagram, scene, target.drive_position);
  return diagram;
}

chart::Panel load_chart_panel(const crane_config &config, const std::vector<crane_sample> &way) {
  constexpr double kTonnesFrom = 1000;  // kg
  const Unit unit = config.payload_mass < kTonnesFrom ? Unit{"kg"} : Unit{"t", 1e-3};
  chart::Panel panel{.title = "Load chart",
                     .x_label = "radius (m)",
                     .y_label = fmt::format("load ({})", unit.symbol)};
  const auto rated_at = [&](double radius) {
    return chart::Point{radius, rated_load(config, radius) * unit.factor};
  };
  chart::Mark rated{.label = "rated"};
  rated.points.push_back(rated_at(std::min(reach_radii(config)[0], config.load_chart[0])));
  for (std::size_t row = 0; row < config.load_chart_rows; ++row)
    rated.points.push_back(rated_at(config.load_chart[2 * row]));
  rated.points.push_back({rated.points.back().x, 0});
  panel.marks.push_back(std::move(rated));
  // A little past the chart's end, so that it shows.
  panel.marks.push_back(
      {.points = {{0, NAN}, {1.04 * config.load_chart[2 * config.load_chart_rows - 2], NAN}}});

  const double load = config.payload_mass * unit.factor;
  panel.add_limit(load, chart::kMutedInk);
  chart::Mark move{.style = {.stroke = chart::kPalette[0], .width = 3}, .label = "this load"};
  for (const crane_sample &moment : way) {
    move.points.push_back({rope_top(config, unslewed(moment).drive_position)[0], load});
  }
  panel.marks.push_back(move);
  add_ends(panel, View::kTop, std::array{move.points.front().x, load, 0.0},
           std::array{move.points.back().x, load, 0.0});
  return panel;
}

}  // namespace

std::vector<chart::Panel> radius_panels(const Scene &scene, std::size_t request,
                                        const std::vector<crane_sample> &way) {
  std::vector<chart::Panel> panels{range_diagram(scene, request, way)};
  if (scene.config.load_chart_rows > 0) panels.push_back(load_chart_panel(scene.config, way));
  return panels;
}

chart::Panel sway_rose(const crane_config &config, const std::vector<crane_sample> &way) {
  chart::Panel panel{.title = "Sway from above",
                     .x_label = "outward (deg)",
                     .y_label = "anticlockwise (deg)",
                     .equal_scale = true};
  panel.marks.push_back({.points = arc(config.max_sway / kRadiansPerDegree, 0, kFullTurn),
                         .style = {.stroke = chart::kMutedInk, .width = 1, .dashed = true}});
  chart::Mark trace{.style = {.stroke = chart::kPalette[0]}};
  for (const crane_sample &moment : way) {
    const double lean = sway_of(moment) / kRadiansPerDegree;
    const double heading = std::atan2(std::tan(moment.alpha), std::tan(moment.beta)) -
                           moment.drive_position[CRANE_SLEW];
    trace.points.push_back({lean * std::cos(heading), lean * std::sin(heading)});
  }
  panel.marks.push_back(std::move(trace));
  return panel;
}

}  // namespace crane_demos
