#pragma once

#include <cstddef>
#include <vector>

#include "chart/figure.hpp"
#include "files/scene.hpp"
#include "files/table.hpp"
#include "plots/outline.hpp"

namespace crane_demos {

// The crane's reach, the wind, and a request's obstacles and rules, to scale, with a search tree
// that may be empty. A huge tree is thinned.
chart::Panel scene_map(const Scene &scene, std::size_t request, View view,
                       const std::vector<crane_piece> &tree = {});

// The path in a table's columns x, y and z.
void add_path(chart::Panel &map, View view, const Table &samples, chart::Style style,
              std::string label);

// The payload and a jib or boom at each moment, and the rope in the side view. The moments need
// only position and drive_position.
void add_payloads(chart::Panel &map, View view, const crane_config &config,
                  const std::vector<crane_sample> &moments);

void add_ends(chart::Panel &map, View view, std::span<const double, 3> start,
              std::span<const double, 3> target);

// On a top view: the circle around an end within which the clearance is eased.
void add_eased_zone(chart::Panel &map, std::span<const double, 3> end, double clearance);

// Colours the obstacle or part that a request failed on.
void add_blocking(chart::Panel &map, View view, const crane_config &config,
                  const crane_obstacle &obstacle, const char *label);

// Side by side or one above the other, whichever suits their shape.
std::vector<chart::Row> map_rows(chart::Panel top, chart::Panel side, double figure_width);

}  // namespace crane_demos
