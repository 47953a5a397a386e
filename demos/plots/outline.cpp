#include "plots/outline.hpp"

#include <cmath>
#include <numbers>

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

// The shape's farthest point in a unit direction.
Vector support(const crane_obstacle &shape, const Vector &direction) {
  const Vector axis{shape.rotation[0], shape.rotation[1], shape.rotation[2]};
  const Vector local = rotate(direction, axis, -shape.rotation[3]);
  Vector point{};
  if (shape.shape == CRANE_SHAPE_CYLINDER) {
    const double across = std::hypot(local[0], local[1]);
    const double scale = across > 0 ? shape.radius / across : 0;
    point = {scale * local[0], scale * local[1], std::copysign(shape.height / 2, local[2])};
  } else {
    for (std::size_t i = 0; i < 3; ++i) {
      const double half_size = shape.shape == CRANE_SHAPE_BOX ? shape.size[i] / 2 : 0;
      point[i] = std::copysign(half_size, local[i]) + shape.radius * local[i];
    }
  }
  point = rotate(point, axis, shape.rotation[3]);
  for (std::size_t i = 0; i < 3; ++i) point[i] += shape.center[i];
  return point;
}

}  // namespace

chart::Point project(std::span<const double, 3> position, View view) {
  return {position[0], view == View::kTop ? position[1] : position[2]};
}

std::vector<chart::Point> outline(const crane_obstacle &shape, View view) {
  constexpr int kDirections = 96;
  std::vector<chart::Point> points;
  for (int i = 0; i < kDirections; ++i) {
    // The half step keeps clear of a level box's face normals, where the farthest point is a tie.
    const double angle = 2 * std::numbers::pi * (i + 0.5) / kDirections;
    Vector direction{std::cos(angle), 0, 0};
    direction[view == View::kTop ? 1 : 2] = std::sin(angle);
    const chart::Point point = project(support(shape, direction), view);
    if (points.empty() || point.x != points.back().x || point.y != points.back().y) {
      points.push_back(point);
    }
  }
  return points;
}

double nearness(const crane_obstacle &shape, View view) {
  return view == View::kTop ? support(shape, {0, 0, 1})[2] : -support(shape, {0, -1, 0})[1];
}

}  // namespace crane_demos
