#include "plots/outline.hpp"

#include <cmath>
#include <limits>
#include <numbers>

#include "bullet_sim/obstacle_surface.hpp"

namespace crane_demos {
namespace {

using Vector = std::array<double, 3>;

Vector cross(const Vector &a, const Vector &b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

// By the unit quaternion with the vector part `axis`; negating `w` turns back.
Vector rotate(const Vector &vector, const Vector &axis, double w) {
  const Vector once = cross(axis, vector);
  const Vector twice = cross(axis, once);
  Vector turned{};
  for (std::size_t i = 0; i < 3; ++i) turned[i] = vector[i] + 2 * (w * once[i] + twice[i]);
  return turned;
}

double dot(const Vector &a, const Vector &b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Vector to_own_axes(const crane_obstacle &shape, const Vector &vector) {
  return rotate(vector, {shape.rotation[0], shape.rotation[1], shape.rotation[2]},
                -shape.rotation[3]);
}

Vector farthest_vertex(const crane_obstacle &hull, const Vector &direction) {
  Vector best{};
  double most = -std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < hull.vertex_count; ++i) {
    const Vector vertex{hull.vertices[3 * i], hull.vertices[3 * i + 1], hull.vertices[3 * i + 2]};
    if (dot(vertex, direction) <= most) continue;
    most = dot(vertex, direction);
    best = vertex;
  }
  return best;
}

// The shape's farthest point in a unit direction.
Vector support(const crane_obstacle &shape, const Vector &direction) {
  const Vector local = to_own_axes(shape, direction);
  if (shape.shape == CRANE_SHAPE_CYLINDER) {
    const double across = std::hypot(local[0], local[1]);
    const double scale = across > 0 ? shape.radius / across : 0;
    return placed(shape,
                  {scale * local[0], scale * local[1], std::copysign(shape.height / 2, local[2])});
  }
  Vector point = shape.shape == CRANE_SHAPE_HULL ? farthest_vertex(shape, local) : Vector{};
  if (shape.shape == CRANE_SHAPE_CAPSULE) point[2] = std::copysign(shape.height / 2, local[2]);
  for (std::size_t i = 0; i < 3; ++i) {
    if (shape.shape == CRANE_SHAPE_BOX) point[i] = std::copysign(shape.size[i] / 2, local[i]);
    point[i] += shape.radius * local[i];
  }
  return placed(shape, point);
}

// The polygon of the points that `farthest` gives for directions all around, by cosine and sine.
template <typename Farthest>
std::vector<chart::Point> trace_around(const Farthest &farthest) {
  constexpr int kDirections = 96;
  std::vector<chart::Point> points;
  for (int i = 0; i < kDirections; ++i) {
    // The half step keeps clear of a level box's face normals, where the farthest point is a tie.
    const double angle = 2 * std::numbers::pi * (i + 0.5) / kDirections;
    const chart::Point point = farthest(std::cos(angle), std::sin(angle));
    if (points.empty() || point != points.back()) points.push_back(point);
  }
  return points;
}

}  // namespace

Vector placed(const crane_obstacle &shape, const Vector &point) {
  Vector result =
      rotate(point, {shape.rotation[0], shape.rotation[1], shape.rotation[2]}, shape.rotation[3]);
  for (std::size_t i = 0; i < 3; ++i) result[i] += shape.center[i];
  return result;
}

chart::Point project(std::span<const double, 3> position, View view) {
  return {position[0], view == View::kTop ? position[1] : position[2]};
}

std::vector<chart::Point> arc(double radius, double from, double to) {
  constexpr int kSteps = 180;
  std::vector<chart::Point> points;
  for (int step = 0; step <= kSteps; ++step) {
    const double angle = std::lerp(from, to, static_cast<double>(step) / kSteps);
    points.push_back({radius * std::cos(angle), radius * std::sin(angle)});
  }
  return points;
}

bool has_outline(const crane_obstacle &obstacle) {
  return crane::is_convex(obstacle) && obstacle.shape != CRANE_SHAPE_PLANE;
}

std::vector<chart::Point> outline(const crane_obstacle &shape, View view) {
  return trace_around([&](double across, double upward) {
    Vector direction{across, 0, 0};
    direction[view == View::kTop ? 1 : 2] = upward;
    return project(support(shape, direction), view);
  });
}

std::vector<chart::Point> cross_section(const crane_obstacle &shape) {
  constexpr int kHalvings = 24;
  const std::array<Vector, 2> extremes{support(shape, {0, -1, 0}), support(shape, {0, 1, 0})};
  if (extremes[0][1] >= 0 || extremes[1][1] <= 0) return {};
  // Tilts each direction out of the plane until its farthest point crosses the plane.
  return trace_around([&](double across, double upward) {
    std::array<Vector, 2> sides = extremes;
    std::array<double, 2> tilts{-std::numbers::pi / 2, std::numbers::pi / 2};
    for (int i = 0; i < kHalvings; ++i) {
      const double tilt = (tilts[0] + tilts[1]) / 2;
      const Vector point =
          support(shape, {across * std::cos(tilt), std::sin(tilt), upward * std::cos(tilt)});
      const std::size_t side = point[1] < 0 ? 0 : 1;
      sides.at(side) = point;
      tilts.at(side) = tilt;
    }
    const double share = sides[0][1] / (sides[0][1] - sides[1][1]);
    return chart::Point{std::lerp(sides[0][0], sides[1][0], share),
                        std::lerp(sides[0][2], sides[1][2], share)};
  });
}

std::vector<chart::Point> section(const crane_obstacle &plane, View view, const Window &window) {
  const std::size_t hidden = view == View::kTop ? 2 : 1;
  const auto height_of = [&](const chart::Point &point) {
    Vector offset{point.x, point.y, point.y};
    offset[hidden] = (window.low[hidden] + window.high[hidden]) / 2;
    for (std::size_t i = 0; i < 3; ++i) offset[i] -= plane.center[i];
    return to_own_axes(plane, offset)[2] - plane.radius;
  };
  const chart::Point low = project(window.low, view);
  const chart::Point high = project(window.high, view);
  std::vector<chart::Point> points;
  chart::Point from{low.x, high.y};
  for (const chart::Point &to : {low, {high.x, low.y}, high, from}) {
    if ((height_of(from) <= 0) != (height_of(to) <= 0)) {
      const double share = height_of(from) / (height_of(from) - height_of(to));
      points.push_back({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)});
    }
    if (height_of(to) <= 0) points.push_back(to);
    from = to;
  }
  return points;
}

double nearness(const crane_obstacle &shape, View view) {
  return view == View::kTop ? support(shape, {0, 0, 1})[2] : -support(shape, {0, -1, 0})[1];
}

}  // namespace crane_demos
