// Where a crane's drives and its load chart let the load go.
#pragma once

#include <array>
#include <vector>

#include "chart/figure.hpp"
#include "plots/outline.hpp"

namespace crane_demos {

// Holds the rope's top and the load, wherever the drives are.
Window reach_box(const crane_config &config);

// For a crane that slews: the least and the greatest radius of the rope's top.
using Radii = std::array<double, 2>;
Radii reach_radii(const crane_config &config);
// The rings of that reach in which the load chart allows the payload.
std::vector<Radii> rated_radii(const crane_config &config);

// A slewing crane's shows from above only, as it turns out of a side view's plane.
void add_reach(chart::Panel &map, View view, const crane_config &config);

// On an empty panel of height against radius.
void add_radial_reach(chart::Panel &diagram, const crane_config &config);

}  // namespace crane_demos
