#include "window/picture/mesh.hpp"

#include <LinearMath/btConvexHullComputer.h>

#include <cmath>

namespace crane_demos {
namespace {

// Unit vectors at right angles to an axis.
class Around {
 public:
  Around(const btVector3 &axis, int sides) : step_(SIMD_2_PI / sides) {
    btPlaneSpace1(axis, first_, second_);
  }
  btVector3 operator[](int side) const {
    return first_ * std::cos(step_ * side) + second_ * std::sin(step_ * side);
  }

 private:
  double step_;
  btVector3 first_;
  btVector3 second_;
};

btVector3 direction(const btVector3 &from, const btVector3 &to) {
  return from == to ? kUp : (to - from).normalized();
}

std::array<float, 3> floats(const btVector3 &vector) {
  return {static_cast<float>(vector.x()), static_cast<float>(vector.y()),
          static_cast<float>(vector.z())};
}

}  // namespace

void Mesh::append(const Mesh &other) {
  vertices_.insert(vertices_.end(), other.vertices_.begin(), other.vertices_.end());
}

void Mesh::vertex(const btVector3 &position, const btVector3 &normal, Paint paint) {
  const auto channel = [&](int shift) { return static_cast<std::uint8_t>(paint.rgb >> shift); };
  vertices_.push_back({floats(position - origin_),
                       floats(normal),
                       {channel(16), channel(8), channel(0), paint.opacity},
                       static_cast<float>(paint.finish)});
}

void Mesh::triangle(const btVector3 &a, const btVector3 &b, const btVector3 &c, Paint paint) {
  const btVector3 normal = (b - a).cross(c - a);
  if (normal.isZero()) return;
  for (const btVector3 &corner : {a, b, c}) vertex(corner, normal.normalized(), paint);
}

void Mesh::quad(const std::array<btVector3, 4> &corners, const std::array<btVector3, 4> &normals,
                Paint paint) {
  for (const int i : {0, 1, 2, 0, 2, 3}) vertex(corners.at(i), normals.at(i), paint);
}

void Mesh::box(const btTransform &pose, const btVector3 &half_size, Paint paint) {
  const auto half_edge = [&](int axis) {
    return pose.getBasis().getColumn(axis % 3) * half_size[axis % 3];
  };
  for (int axis = 0; axis < 3; ++axis) {
    for (const double side : {-1, 1}) {
      const btVector3 normal = side * pose.getBasis().getColumn(axis);
      const btVector3 middle = pose.getOrigin() + side * half_edge(axis);
      const btVector3 u = side * half_edge(axis + 1);
      const btVector3 v = half_edge(axis + 2);
      quad({middle - u - v, middle + u - v, middle + u + v, middle - u + v},
           {normal, normal, normal, normal}, paint);
    }
  }
}

void Mesh::box(const btVector3 &center, const btVector3 &half_size, Paint paint) {
  box(btTransform(btQuaternion::getIdentity(), center), half_size, paint);
}

void Mesh::rod(const btVector3 &from, const btVector3 &to, double radius, Paint paint, int sides,
               double taper) {
  const Around around(direction(from, to), sides);
  const double far_radius = taper * radius;
  for (int side = 0; side < sides; ++side) {
    const btVector3 a = around[side];
    const btVector3 b = around[side + 1];
    quad({from + radius * a, from + radius * b, to + far_radius * b, to + far_radius * a},
         {a, b, b, a}, paint);
    triangle(from, from + radius * b, from + radius * a, paint);
    triangle(to, to + far_radius * a, to + far_radius * b, paint);
  }
}

void Mesh::capsule(const btVector3 &from, const btVector3 &to, double radius, Paint paint,
                   int sides) {
  const btVector3 axis = direction(from, to);
  const Around around(axis, sides);
  // The equator comes twice, once for each end.
  const int bands = sides / 4;
  for (int band = -bands - 1; band < bands; ++band) {
    for (int side = 0; side < sides; ++side) {
      std::array<btVector3, 4> corners;
      std::array<btVector3, 4> normals;
      for (int i = 0; i < 4; ++i) {
        const int circle = band + i / 2;
        const double latitude = SIMD_HALF_PI * (circle < 0 ? circle + 1 : circle) / bands;
        normals.at(i) =
            around[side + (i == 1 || i == 2)] * std::cos(latitude) + axis * std::sin(latitude);
        corners.at(i) = (circle < 0 ? from : to) + radius * normals.at(i);
      }
      quad(corners, normals, paint);
    }
  }
}

void Mesh::ball(const btVector3 &center, double radius, Paint paint, int sides) {
  capsule(center, center, radius, paint, sides);
}

void Mesh::tube(std::span<const btVector3> points, double radius, Paint paint) {
  constexpr int kSides = 5;
  for (std::size_t from = 0, to = 1; to < points.size(); ++to) {
    const btVector3 &begin = points[from];
    const btVector3 &end = points[to];
    if (begin.distance(end) < radius && to + 1 < points.size()) continue;
    const Around around(direction(begin, end), kSides);
    for (int side = 0; side < kSides; ++side) {
      const btVector3 a = around[side];
      const btVector3 b = around[side + 1];
      quad({begin + radius * a, begin + radius * b, end + radius * b, end + radius * a},
           {a, b, b, a}, paint);
    }
    from = to;
  }
}

void Mesh::ring(const btVector3 &center, double inner, double outer, Paint paint, int sides) {
  const Around around(kUp, sides);
  for (int side = 0; side < sides; ++side) {
    const btVector3 a = around[side];
    const btVector3 b = around[side + 1];
    quad({center + inner * a, center + outer * a, center + outer * b, center + inner * b},
         {kUp, kUp, kUp, kUp}, paint);
  }
}

void Mesh::hull(std::span<const btVector3> points, Paint paint) {
  if (points.empty()) return;
  btConvexHullComputer computer;
  computer.compute(&points.front()[0], sizeof(btVector3), static_cast<int>(points.size()), 0, 0);
  for (int face = 0; face < computer.faces.size(); ++face) {
    const btConvexHullComputer::Edge *first = &computer.edges[computer.faces[face]];
    const int apex = first->getSourceVertex();
    for (const auto *edge = first->getNextEdgeOfFace(); edge->getTargetVertex() != apex;
         edge = edge->getNextEdgeOfFace()) {
      triangle(computer.vertices[apex], computer.vertices[edge->getSourceVertex()],
               computer.vertices[edge->getTargetVertex()], paint);
    }
  }
}

}  // namespace crane_demos
