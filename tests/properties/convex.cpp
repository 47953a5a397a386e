#include "convex.hpp"

#include <algorithm>

namespace crane_properties {
namespace {

Point rotated(const double (&rotation)[4], const Point &point) {
  const Point axis = point_of(rotation), twice = 2 * cross(axis, point);
  return point + rotation[3] * twice + cross(axis, twice);
}

// Up to three corners, and the point between them that is nearest to the origin.
struct Face {
  std::array<Point, 3> corners{};
  int count = 0;
  Point nearest{};

  void offer(const Face &other) {
    if (count == 0 || dot(other.nearest, other.nearest) < dot(nearest, nearest)) *this = other;
  }
  void offer(const Point &a, const Point &b) {
    const double share = dot(a, a - b) / dot(a - b, a - b);
    if (share > 0 && share < 1) offer({{a, b}, 2, between(a, b, share)});
  }
  void offer(const Point &a, const Point &b, const Point &c) {
    const Point normal = cross(b - a, c - a);
    const double u = dot(normal, cross(b - a, -1 * a)), v = dot(normal, cross(-1 * a, c - a));
    const double whole = dot(normal, normal);
    if (!(u > 0 && v > 0 && u + v < whole)) return;
    offer({{a, b, c}, 3, a + v / whole * (b - a) + u / whole * (c - a)});
  }
};

// How far the origin is inside; 0 or less if it is not.
double depth_within(const std::array<Point, 4> &corners) {
  double depth = INFINITY;
  for (int i = 0; i < 4; ++i) {
    const Point &base = corners[(i + 1) % 4];
    const Point normal = unit(cross(corners[(i + 2) % 4] - base, corners[(i + 3) % 4] - base));
    const double height = dot(normal, corners[i] - base);
    const double inside = std::copysign(1.0, height) * -dot(normal, base);
    if (!(inside > 0 && inside <= std::abs(height))) return 0;
    depth = std::min(depth, inside);
  }
  return depth;
}

double gap_between_cores(const Solid &a, const Solid &b) {
  const auto corner_against = [&](const Point &direction) {
    return a.farthest_along(-1 * direction) - b.farthest_along(direction);
  };
  // Askew, so that shapes in line with each other do not put the origin on an edge.
  const Point first = corner_against({0.48, 0.6, 0.64});
  Face face{{first}, 1, first};
  for (int round = 0; round < 100; ++round) {
    const double square = dot(face.nearest, face.nearest);
    const Point corner = corner_against(face.nearest);
    if (square - dot(corner, face.nearest) <= 1e-10 * square) break;
    const std::array<Point, 3> &old = face.corners;
    if (face.count == 3) {
      const double depth = depth_within({old[0], old[1], old[2], corner});
      if (depth > 0) return -depth;
    }
    Face next{{corner}, 1, corner};
    for (int i = 0; i < face.count; ++i) {
      next.offer(corner, old[i]);
      for (int j = 0; j < i; ++j) next.offer(corner, old[i], old[j]);
    }
    if (!(dot(next.nearest, next.nearest) < square)) break;
    face = next;
  }
  return length_of(face.nearest);
}

}  // namespace

Solid::Solid(const crane_obstacle &shape, const Frame &carrier) : shape_(&shape) {
  frame_.origin = carrier.point_out(point_of(shape.center));
  for (Point &axis : frame_.axes) axis = carrier.direction_out(rotated(shape.rotation, axis));
}

Point Solid::farthest_along(const Point &direction) const {
  const crane_obstacle &shape = *shape_;
  const Point own = frame_.direction_in(direction);
  Point point{};
  if (shape.shape == CRANE_SHAPE_BOX) {
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = std::copysign(shape.size[axis] / 2, own[axis]);
  } else if (shape.shape == CRANE_SHAPE_HULL) {
    point = point_of(shape.vertices);
    for (uint32_t i = 1; i < shape.vertex_count; ++i) {
      const Point vertex = point_of(shape.vertices + 3 * i);
      if (dot(vertex - point, own) > 0) point = vertex;
    }
  } else if (shape.shape != CRANE_SHAPE_SPHERE) {
    const Point level = {own[0], own[1], 0};
    if (shape.shape == CRANE_SHAPE_CYLINDER && length_of(level) > 0)
      point = shape.radius * unit(level);
    point[2] = std::copysign(shape.height / 2, own[2]);
  }
  return frame_.point_out(point);
}

double Solid::rounding() const {
  return shape_->shape == CRANE_SHAPE_CYLINDER ? 0 : shape_->radius;
}

double gap_between(const Solid &a, const Solid &b) {
  return gap_between_cores(a, b) - a.rounding() - b.rounding();
}

crane_obstacle box_shape(const Point &center, const Point &size) {
  crane_obstacle box{};
  box.struct_size = sizeof box;
  box.shape = CRANE_SHAPE_BOX;
  box.rotation[3] = 1;
  std::ranges::copy(center, box.center);
  std::ranges::copy(size, box.size);
  return box;
}

double reach_of(const crane_obstacle &shape) {
  double own = (length_of(point_of(shape.size)) + shape.height) / 2;
  for (uint32_t i = 0; i < shape.vertex_count; ++i) {
    own = std::max(own, length_of(point_of(shape.vertices + 3 * i)));
  }
  return length_of(point_of(shape.center)) + own + shape.radius;
}

}  // namespace crane_properties
