#include "plots/crane_marks.hpp"

#include <cmath>

#include "files/drives.hpp"

namespace crane_demos {
namespace {

void add_parts(chart::Panel &map, View view, const crane_config &config, DrivePositions drives,
               bool moving, const char *colour) {
  for (const crane_part &part : std::span(config.parts, config.part_count)) {
    if ((part.on != CRANE_ON_BASE) != moving) continue;
    map.marks.push_back({.kind = chart::Mark::Kind::kPolygon,
                         .points = outline(posed_part(config, part, drives), view),
                         .style = {.stroke = colour, .width = 1, .fill = colour, .opacity = 0.45}});
  }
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
  add_parts(map, view, config, start, false, chart::kMutedInk);
  for (const auto &[drives, colour] :
       {std::pair(start, kStartColour), std::pair(target, kTargetColour)}) {
    add_parts(map, view, config, drives, true, colour);
    if (!slews(config)) continue;
    const std::vector<chart::Point> arm = arm_line(view, config, drives);
    add_support(map, view, config, arm.front());
    map.marks.push_back({.points = arm, .style = {.stroke = colour, .width = 1.6}});
  }
}

}  // namespace crane_demos
