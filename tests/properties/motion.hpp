// Evaluates published pieces without the library's help.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "crane_planner.h"

namespace crane_properties {

using Point = std::array<double, 3>;
using Motion = std::array<Point, 5>;  // position to snap
using Pieces = std::vector<crane_piece>;

inline Point between(const Point &a, const Point &b, double share) {
  return {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])};
}

inline double distance(const Point &a, const Point &b) {
  const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
  return std::sqrt(x * x + y * y + z * z);
}

inline Motion at_rest(const Point &position) { return {position}; }

inline double swing_time(const crane_config &crane, const Point &position) {
  return std::sqrt((crane.rail_height - position[2]) / crane.gravity);
}

Motion motion_at(const crane_piece &piece, double time);
// Past the end, the end.
Motion motion_at(const Pieces &pieces, double time);
double duration_of(const Pieces &pieces);

// The one polynomial of degree 7 that joins two motions through jerk.
crane_piece piece_joining(const Motion &from, const Motion &to, double duration);

crane_state state_of(const Motion &motion);

}  // namespace crane_properties
