#pragma once

#include <array>
#include <span>
#include <vector>

#include "chart/figure.hpp"
#include "crane_planner.h"

namespace crane_demos {

// Both have x across. The top view has y upward; the side view has z, and looks along +y.
enum class View { kTop, kSide };

// The part of the world that a map shows.
struct Window {
  std::array<double, 3> low;
  std::array<double, 3> high;
};

// A point of the shape's own frame, in the world.
std::array<double, 3> placed(const crane_obstacle &shape, const std::array<double, 3> &point);

chart::Point project(std::span<const double, 3> position, View view);

// Of a circle around the origin, between two angles in radians.
std::vector<chart::Point> arc(double radius, double from, double to);

// Whether it is a bounded convex shape.
bool has_outline(const crane_obstacle &obstacle);

// The silhouette of a bounded convex shape, as a polygon.
std::vector<chart::Point> outline(const crane_obstacle &shape, View view);

// What such a shape fills of the plane y = 0, in the side view; possibly nothing.
std::vector<chart::Point> cross_section(const crane_obstacle &shape);

// What a plane fills of the cut through the window's middle; possibly nothing.
std::vector<chart::Point> section(const crane_obstacle &plane, View view, const Window &window);

// How far such a shape reaches toward the viewer; nearer shapes are drawn later.
double nearness(const crane_obstacle &shape, View view);

}  // namespace crane_demos
