#pragma once

#include "chart/figure.hpp"
#include "chart/svg.hpp"

namespace crane_demos::chart {

inline constexpr double kFrameLeft = 62;  // px from a cell's edge to the frame of its axes

// Title, legend, axes and marks, all within `cell`.
void draw_panel(Svg &svg, const Panel &panel, const Box &cell);

// The height of a cell that a map of this width just fills.
double map_height(const Panel &map, double cell_width);

}  // namespace crane_demos::chart
