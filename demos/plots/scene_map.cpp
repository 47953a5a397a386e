#include "plots/scene_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "chart/axis.hpp"
#include "crane_planner.hpp"
#include "files/drives.hpp"
#include "plots/crane_marks.hpp"
#include "plots/reach.hpp"
#include "plots/relief.hpp"
#include "plots/rule_marks.hpp"

namespace crane_demos {
namespace {

using chart::Mark;
using Kind = Mark::Kind;

constexpr std::size_t kMaxDrawnEdges = 500;
constexpr std::size_t kMaxNamedObstacles = 40;

// Darker for higher, so that the top view shows what the load can pass over.
std::string shade(double share) {
  const auto mix = [&](double light, double dark) {
    return std::lround(std::lerp(light, dark, std::clamp(share, 0.0, 1.0)));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", mix(238, 128), mix(241, 141), mix(245, 156));
}

// A floor or a far wall would shrink the map to a speck, so only what is within this sets the axes.
Window near_window(const crane_config &config) {
  Window window = reach_box(config);
  const double margin = std::max((window.high[0] - window.low[0]) / 5, config.hoist_range[1]);
  for (double &low : window.low) low -= margin;
  for (double &high : window.high) high += margin;
  return window;
}

// From above, a roof would hide all that is below the rail.
Window relief_window(const crane_config &config, View view) {
  Window window = near_window(config);
  if (view == View::kTop) {
    const Window reach = reach_box(config);
    window.low[2] = reach.low[2];
    window.high[2] = reach.high[2];
  }
  return window;
}

bool is_within(const std::vector<chart::Point> &points, View view, const Window &window) {
  const chart::Point low = project(window.low, view);
  const chart::Point high = project(window.high, view);
  return std::ranges::all_of(points, [&](const chart::Point &point) {
    return point.x > low.x && point.x < high.x && point.y > low.y && point.y < high.y;
  });
}

Mark obstacle_mark(std::vector<chart::Point> points, double top, View view, const Window &reach) {
  return {.kind = Kind::kPolygon,
          .points = std::move(points),
          .style = {.stroke = chart::kMutedInk,
                    .width = 0.8,
                    .fill = shade((top - reach.low[2]) / (reach.high[2] - reach.low[2])),
                    .opacity = view == View::kTop ? 0.9 : 0.55},
          .label = view == View::kTop ? "obstacle (dark is high)" : "",
          .sets_axes = false};
}

void add_obstacles(chart::Panel &map, View view, const Scene &scene, std::size_t request) {
  const std::vector<crane_obstacle> obstacles = scene.obstacles_for(request);
  const crane_config &config = scene.config;
  const Window near = near_window(config);
  const Window reach = reach_box(config);
  // Marks by how far they reach toward the viewer.
  std::vector<std::pair<double, Mark>> marks;
  for (const crane_obstacle &obstacle : obstacles) {
    if (has_outline(obstacle)) {
      Mark mark =
          obstacle_mark(outline(obstacle, view), nearness(obstacle, View::kTop), view, reach);
      mark.sets_axes = is_within(mark.points, view, near);
      marks.emplace_back(nearness(obstacle, view), std::move(mark));
    } else if (obstacle.shape == CRANE_SHAPE_PLANE) {
      const auto points = section(obstacle, view, near);
      if (!points.empty()) map.marks.push_back(obstacle_mark(points, reach.high[2], view, reach));
    }
  }
  for (Patch &patch : relief(obstacles, view, relief_window(config, view))) {
    Mark mark = obstacle_mark(std::move(patch.corners), patch.top, view, reach);
    // A stroke in its own colour closes the seams between patches.
    mark.style = {.stroke = mark.style.fill, .width = 0.6, .fill = mark.style.fill};
    marks.emplace_back(view == View::kTop ? patch.top : -near.high[1], std::move(mark));
  }
  std::ranges::stable_sort(marks, {}, &std::pair<double, Mark>::first);
  for (auto &entry : marks) map.marks.push_back(std::move(entry.second));

  if (view != View::kTop || obstacles.size() > kMaxNamedObstacles) return;
  for (std::size_t id = 0; id < obstacles.size(); ++id) {
    if (!lies_around_its_center(obstacles[id])) continue;
    map.marks.push_back({.kind = Kind::kText,
                         .points = {project(obstacles[id].center, view)},
                         .label = scene.obstacle_sources.at(id).name,
                         .size = 10,
                         .sets_axes = false});
  }
}

std::vector<chart::Point> points_along(const crane_piece &edge, View view) {
  constexpr int kSteps = 16;
  std::vector<chart::Point> points;
  for (int step = 0; step <= kSteps; ++step) {
    const double time = edge.duration * step / kSteps;
    std::array<double, 3> position{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      for (int power = CRANE_PIECE_COEFFICIENTS - 1; power >= 0; --power) {
        position[axis] = position[axis] * time + edge.coefficients[axis][power];
      }
    }
    points.push_back(project(position, view));
  }
  return points;
}

void add_tree(chart::Panel &map, View view, const std::vector<crane_piece> &tree) {
  const std::size_t stride = (tree.size() + kMaxDrawnEdges - 1) / kMaxDrawnEdges;
  const std::string label = stride > 1 ? fmt::format("tree (1 edge in {})", stride) : "tree";
  for (std::size_t i = 0; i < tree.size(); i += stride) {
    map.marks.push_back({.points = points_along(tree[i], view),
                         .style = {.stroke = chart::kPalette[4], .width = 0.6, .opacity = 0.4},
                         .label = view == View::kTop ? label : "",
                         .sets_axes = false});
  }
}

}  // namespace

chart::Panel scene_map(const Scene &scene, std::size_t request, View view,
                       const std::vector<crane_piece> &tree) {
  chart::Panel map{.title = view == View::kTop ? "Top view" : "Side view",
                   .x_label = "x (m)",
                   .y_label = view == View::kTop ? "y (m)" : "z (m)",
                   .equal_scale = true};
  add_obstacles(map, view, scene, request);
  add_tree(map, view, tree);
  add_reach(map, view, scene.config);
  add_wind(map, view, scene.config);
  add_route_rules(map, view, scene.rules_for(request));
  return map;
}

void add_path(chart::Panel &map, View view, const Table &samples, chart::Style style,
              std::string label) {
  map.add_line(samples.column("x"), samples.column(view == View::kTop ? "y" : "z"),
               std::move(style), std::move(label));
}

void add_payloads(chart::Panel &map, View view, const crane_config &config,
                  const std::vector<crane_sample> &moments) {
  for (const crane_sample &moment : moments) {
    if (slews(config)) {
      map.marks.push_back({.points = arm_line(view, config, moment.drive_position),
                           .style = {.stroke = chart::kMutedInk, .width = 0.7, .opacity = 0.35}});
    }
    if (view == View::kSide) {
      map.marks.push_back({.points = {project(rope_top(config, moment.drive_position), view),
                                      project(moment.position, view)},
                           .style = {.width = 0.7, .opacity = 0.6}});
    }
    map.marks.push_back(
        {.kind = Kind::kPolygon,
         .points = outline(posed_payload(config, moment.position, moment.drive_position), view),
         .style = {.stroke = chart::kPalette[0], .width = 1, .fill = "#bfe0f5", .opacity = 0.6},
         .label = view == View::kSide ? "payload" : ""});
  }
}

void add_ends(chart::Panel &map, View view, std::span<const double, 3> start,
              std::span<const double, 3> target) {
  const auto add_end = [&](std::span<const double, 3> end, const char *colour, const char *label) {
    map.marks.push_back({.kind = Kind::kDots,
                         .points = {project(end, view)},
                         .style = {.stroke = "white", .width = 1.2, .fill = colour},
                         .label = view == View::kSide ? label : "",
                         .size = 5});
  };
  add_end(start, kStartColour, "start");
  add_end(target, kTargetColour, "target");
}

void add_eased_zone(chart::Panel &map, std::span<const double, 3> end, double clearance) {
  auto zone = crane::make<crane_obstacle>();
  zone.shape = CRANE_SHAPE_SPHERE;
  zone.radius = 2 * clearance;
  std::ranges::copy(end, std::begin(zone.center));
  map.marks.push_back({.kind = Kind::kPolygon,
                       .points = outline(zone, View::kTop),
                       .style = {.stroke = chart::kPalette[3], .width = 1.4, .dashed = true},
                       .label = "eased clearance",
                       .sets_axes = false});
}

void add_blocking(chart::Panel &map, View view, const crane_config &config,
                  const crane_obstacle &obstacle, const char *label) {
  const char *colour = chart::kPalette[3];
  const auto add = [&](std::vector<chart::Point> points, const char *stroke) {
    if (points.empty()) return;
    map.marks.push_back({.kind = Kind::kPolygon,
                         .points = std::move(points),
                         .style = {.stroke = stroke, .width = 3, .fill = colour, .opacity = 0.6},
                         .label = view == View::kSide ? label : "",
                         .sets_axes = false});
  };
  if (has_outline(obstacle)) add(outline(obstacle, view), colour);
  if (obstacle.shape == CRANE_SHAPE_PLANE)
    add(section(obstacle, view, near_window(config)), colour);
  for (Patch &patch : relief({&obstacle, 1}, view, relief_window(config, view))) {
    add(std::move(patch.corners), "none");
  }
  // Names stay on top.
  std::ranges::stable_sort(map.marks, {},
                           [](const Mark &mark) { return mark.kind == Kind::kText; });
}

std::vector<chart::Row> map_rows(chart::Panel top, chart::Panel side, double figure_width) {
  constexpr double kLowest = 170;
  constexpr double kHighest = 560;
  constexpr double kSideBySideFrom = 320;

  const auto height = [&](const chart::Panel &map, int columns) {
    return std::clamp(chart::fitting_height(map, figure_width, columns), kLowest, kHighest);
  };
  const double shared_height = std::max(height(top, 2), height(side, 2));
  if (shared_height >= kSideBySideFrom) return {{{top, side}, shared_height}};

  // One above the other, both get the same range of x, so that they line up.
  chart::Axis x;
  for (const chart::Panel *map : {&top, &side}) {
    for (const Mark &mark : map->marks) {
      if (!mark.sets_axes) continue;
      for (const chart::Point &point : mark.points) x.include(point.x);
    }
  }
  const Mark span{.points = {{x.low, NAN}, {x.high, NAN}}};
  top.marks.push_back(span);
  side.marks.push_back(span);
  return {{{top}, height(top, 1)}, {{side}, height(side, 1)}};
}

}  // namespace crane_demos
