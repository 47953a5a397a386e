#include "convex_enclosure.hpp"

#include <BulletCollision/CollisionShapes/btConeShape.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "vectors.hpp"

namespace crane::bullet {
namespace {

// In double also with float32 Bullet, since clipping compounds its rounding.
using Vertex = ObstacleArrays::Vertex;

double dot(const Vertex &a, const Vertex &b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

struct Plane {
  Vertex normal;
  double offset;

  [[nodiscard]] double height_of(const Vertex &point) const { return dot(normal, point) - offset; }
};

// How far the core reaches along a normal. An unevenly scaled btMultiSphereShape answers a
// direction with a point that is not its farthest, so this also climbs to the direction with the
// best answer.
double reach_along(const btConvexShape &shape, const btVector3 &normal,
                   const std::vector<btVector3> &directions) {
  btVector3 best = normal;
  double most = -std::numeric_limits<double>::infinity();
  const auto improves = [&](const btVector3 &direction) {
    const btVector3 point = shape.localGetSupportVertexWithoutMarginNonVirtual(direction);
    const double reach = dot(to_vertex(normal), to_vertex(point));
    if (!(reach > most)) return false;
    most = reach;
    best = direction;
    return true;
  };
  for (const btVector3 &direction : directions) improves(direction);
  btScalar step = 0.25;
  for (int round = 0; round < 100 && step > 1e-5; ++round) {
    bool moved = false;
    for (int i = 0; i < 6; ++i) {
      btVector3 near = best;
      near[i % 3] += i < 3 ? step : -step;
      moved = improves(near.normalized()) || moved;
    }
    if (!moved) step /= 2;
  }
  return most;
}

std::vector<Plane> touching_planes(const btConvexShape &shape) {
  std::vector<btVector3> directions;
  for (int i = 0; i < 125; ++i) {
    const std::array steps{i % 5 - 2, i / 5 % 5 - 2, i / 25 - 2};
    if (std::gcd(std::gcd(steps[0], steps[1]), steps[2]) != 1) continue;
    directions.push_back(btVector3(steps[0], steps[1], steps[2]).normalized());
  }
  std::vector<Plane> planes;
  planes.reserve(directions.size());
  for (const btVector3 &normal : directions) {
    planes.push_back({to_vertex(normal), reach_along(shape, normal, directions)});
  }
  return planes;
}

// The part of a plane over a square, seen along the axis that the plane faces most.
std::vector<Vertex> patch_of(const Plane &plane, double half_side) {
  const auto axis =
      std::ranges::max_element(plane.normal, {}, [](double x) { return std::abs(x); }) -
      plane.normal.begin();
  std::vector<Vertex> corners;
  for (const auto &[u, v] : {std::pair{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}) {
    Vertex corner{};
    corner[(axis + 1) % 3] = u * half_side;
    corner[(axis + 2) % 3] = v * half_side;
    corner[axis] = -plane.height_of(corner) / plane.normal[axis];
    corners.push_back(corner);
  }
  return corners;
}

std::vector<Vertex> part_below(const std::vector<Vertex> &polygon, const Plane &plane) {
  std::vector<Vertex> kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vertex &from = polygon[i];
    const Vertex &to = polygon[(i + 1) % polygon.size()];
    const double here = plane.height_of(from);
    const double there = plane.height_of(to);
    if (here <= 0) kept.push_back(from);
    if ((here <= 0) == (there <= 0)) continue;
    const double share = here / (here - there);
    kept.push_back({std::lerp(from[0], to[0], share), std::lerp(from[1], to[1], share),
                    std::lerp(from[2], to[2], share)});
  }
  return kept;
}

// Fixed directions would miss its slope, and stand far off its long sides.
ObstacleArrays pyramid_around(const btConeShape &cone) {
  constexpr int kSides = 48;
  const int up = cone.getConeUpIndex();
  const double radius = cone.getRadius() / std::cos(std::numbers::pi / kSides);
  ObstacleArrays hull;
  Vertex corner{};
  corner[up] = cone.getHeight() / 2.0;
  hull.add_vertex(corner);
  corner[up] = -corner[up];
  for (int side = 0; side < kSides; ++side) {
    corner[(up + 1) % 3] = radius * std::cos(2 * std::numbers::pi * side / kSides);
    corner[(up + 2) % 3] = radius * std::sin(2 * std::numbers::pi * side / kSides);
    hull.add_vertex(corner);
  }
  return hull;
}

}  // namespace

ObstacleArrays enclose_core(const btConvexShape &shape) {
  if (shape.getShapeType() == CONE_SHAPE_PROXYTYPE)
    return pyramid_around(static_cast<const btConeShape &>(shape));
  std::vector<Plane> planes = touching_planes(shape);
  double reach = 0;
  for (const Plane &plane : planes) reach = std::max(reach, std::abs(plane.offset));
  // Covers Bullet's rounding and the merging of corners, and gives a flat shape some volume.
  const double slack = reach * std::max(1e-9, 8 * double{SIMD_EPSILON});
  for (Plane &plane : planes) plane.offset += 2 * slack;

  std::vector<Vertex> corners;
  for (const Plane &plane : planes) {
    std::vector<Vertex> face = patch_of(plane, 2 * reach);
    for (const Plane &other : planes) {
      const auto is_above = [&](const Vertex &corner) { return other.height_of(corner) > 0; };
      if (&other != &plane && std::ranges::any_of(face, is_above)) face = part_below(face, other);
    }
    for (const Vertex &corner : face) {
      const auto is_same = [&](const Vertex &known) {
        return std::hypot(known[0] - corner[0], known[1] - corner[1], known[2] - corner[2]) <=
               slack;
      };
      if (std::ranges::none_of(corners, is_same)) corners.push_back(corner);
    }
  }
  ObstacleArrays hull;
  for (const Vertex &corner : corners) hull.add_vertex(corner);
  return hull;
}

}  // namespace crane::bullet
