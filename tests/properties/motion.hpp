// Evaluates published pieces without the library's help.
#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "crane_planner.h"

namespace crane_properties {

using Point = std::array<double, 3>;
using Motion = std::array<Point, 5>;  // position to snap
using Pieces = std::vector<crane_piece>;

inline constexpr double kTurn = 2 * std::numbers::pi;

inline Point point_of(const double *values) { return {values[0], values[1], values[2]}; }
inline Point operator+(const Point &a, const Point &b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Point operator-(const Point &a, const Point &b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Point operator*(double factor, const Point &a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}
inline double dot(const Point &a, const Point &b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline Point cross(const Point &a, const Point &b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
inline double length_of(const Point &a) { return std::sqrt(dot(a, a)); }
inline Point unit(const Point &a) { return 1 / length_of(a) * a; }
inline double distance(const Point &a, const Point &b) { return length_of(a - b); }
inline Point between(const Point &a, const Point &b, double share) { return a + share * (b - a); }

// About z.
inline Point turned(const Point &a, double angle) {
  const double cosine = std::cos(angle), sine = std::sin(angle);
  return {cosine * a[0] - sine * a[1], sine * a[0] + cosine * a[1], a[2]};
}

// Of all that differ from `angle` by whole turns.
inline double turn_nearest(double angle, double near) {
  return angle - kTurn * std::round((angle - near) / kTurn);
}

inline Motion at_rest(const Point &position) { return {position}; }

// The rope's pull per kilogram.
inline Point pull_of(const crane_config &crane, const Motion &motion = {}) {
  Point pull = {0, 0, crane.gravity};
  for (int axis = 0; axis < 3; ++axis) {
    pull[axis] += motion[2][axis] + crane.payload_damping * motion[1][axis] -
                  crane.wind_force[axis] / crane.payload_mass;
  }
  return pull;
}

Motion motion_at(const crane_piece &piece, double time);
// Past the end, the end.
Motion motion_at(const Pieces &pieces, double time);
double duration_of(const Pieces &pieces);

// The one polynomial of degree 7 that joins two motions through jerk.
crane_piece piece_joining(const Motion &from, const Motion &to, double duration);

crane_state state_of(const Motion &motion);

}  // namespace crane_properties
