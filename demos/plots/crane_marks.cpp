#include "plots/crane_marks.hpp"

#include <cmath>

#include "files/drives.hpp"

namespace crane_demos {
namespace {

using Polygon = std::vector<chart::Point>;

// Calls draw(points, colour) for both ends, or once in grey where they look the same.
template <typename Draw>
void draw_ends(const Polygon &start, const Polygon &target, const Draw &draw) {
  if (start == target) return draw(start, chart::kMutedInk);
  draw(start, kStartColour);
  draw(target, kTargetColour);
}

// From the ground at the axis up to the jib, or to the boom's hinge.
void add_support(chart::Panel &map, View view, const crane_config &config,
                 const chart::Point &arm_root) {
  const chart::Style style{.stroke = chart::kMutedInk, .width = 2, .fill = "none"};
  if (view == View::kTop) {
    map.marks.push_back(
        {.kind = chart::Mark::Kind::kDots, .points = {{0, 0}}, .style = style, .size = 2});
    return;
  }
  const double height = config.type == CRANE_TYPE_BOOM ? config.boom_foot[1] : config.rail_height;
  map.marks.push_back({.points = {{0, 0}, {0, height}, arm_root}, .style = style});
}

}  // namespace

std::vector<chart::Point> arm_line(View view, const crane_config &config, DrivePositions drives) {
  const double slew = drives[CRANE_SLEW];
  if (config.type == CRANE_TYPE_BOOM) {
    const auto [ahead, height] = config.boom_foot;
    return {project(std::array{ahead * std::cos(slew), ahead * std::sin(slew), height}, view),
            project(rope_top(config, drives), view)};
  }
  const auto at = [&](double radius) {
    return project(rope_top(config, std::array{slew, radius, 0.0}), view);
  };
  return {at(0), at(config.trolley_range[1])};
}

void add_crane_at_ends(chart::Panel &map, View view, const crane_config &config,
                       DrivePositions start, DrivePositions target) {
  for (const crane_part &part : std::span(config.parts, config.part_count)) {
    draw_ends(outline(posed_part(config, part, start), view),
              outline(posed_part(config, part, target), view),
              [&](const Polygon &points, const char *colour) {
                map.marks.push_back(
                    {.kind = chart::Mark::Kind::kPolygon,
                     .points = points,
                     .style = {.stroke = colour, .width = 1, .fill = colour, .opacity = 0.45}});
              });
  }
  if (!slews(config)) return;
  draw_ends(arm_line(view, config, start), arm_line(view, config, target),
            [&](const Polygon &arm, const char *colour) {
              add_support(map, view, config, arm.front());
              map.marks.push_back({.points = arm, .style = {.stroke = colour, .width = 1.6}});
            });
}

}  // namespace crane_demos
