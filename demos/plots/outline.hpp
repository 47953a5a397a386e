#pragma once

#include <array>
#include <span>
#include <vector>

#include "chart/figure.hpp"
#include "crane_planner.h"

namespace crane_demos {

// Both have x across. The top view has y upward; the side view has z, and looks along +y.
enum class View { kTop, kSide };

chart::Point project(std::span<const double, 3> position, View view);

// The silhouette of a shape, as a convex polygon.
std::vector<chart::Point> outline(const crane_obstacle &shape, View view);

// How far a shape reaches toward the viewer; nearer shapes are drawn later.
double nearness(const crane_obstacle &shape, View view);

}  // namespace crane_demos
