#include "world/simplex.hpp"

namespace crane_core {

// Throughout, `a` is the newest corner. It lies nearer the origin than the old simplex did, so
// only the faces that include it need looking at.

Vec3 Simplex::add(const Vec3 &corner) {
  if (count_ == 0) return keep_point(corner);
  const Vec3 b = corners_[0];
  if (count_ == 1) return keep_segment(corner, b);
  const Vec3 c = corners_[1];
  if (count_ == 2) return keep_triangle(corner, b, c);
  const Vec3 d = corners_[2];
  return keep_tetrahedron(corner, b, c, d);
}

Vec3 Simplex::keep_point(const Vec3 &a) {
  corners_[0] = a;
  count_ = 1;
  return a;
}

Vec3 Simplex::keep_segment(const Vec3 &a, const Vec3 &b) {
  const Vec3 edge = b - a;
  const double along = -a.dot(edge);
  const double length = edge.squaredNorm();
  if (along <= 0) return keep_point(a);
  if (along >= length) return keep_point(b);
  corners_[0] = a;
  corners_[1] = b;
  count_ = 2;
  // Unlike a + edge * share, this stays square to a long edge that passes close by.
  return cross(edge, cross(a, edge)) / length;
}

Vec3 Simplex::keep_triangle(const Vec3 &a, const Vec3 &b, const Vec3 &c) {
  const Vec3 ab = b - a;
  const Vec3 ac = c - a;
  const Vec3 normal = cross(ab, ac);
  const double area = normal.squaredNorm();
  const bool beyond_ab = cross(a, ab).dot(normal) <= 0;
  const bool beyond_ac = cross(ac, a).dot(normal) <= 0;
  if (beyond_ab && (!beyond_ac || a.dot(ab) < 0)) return keep_segment(a, b);
  if (beyond_ac) return keep_segment(a, c);
  corners_ = {a, b, c};
  count_ = 3;
  return normal * (a.dot(normal) / area);
}

Vec3 Simplex::keep_tetrahedron(const Vec3 &a, const Vec3 &b, const Vec3 &c, const Vec3 &d) {
  const std::array<const Vec3 *, 5> ring = {&b, &c, &d, &b, &c};
  Vec3 nearest = Vec3::Zero();
  double least = kInfinity;
  for (int face = 0; face < 3; ++face) {
    const Vec3 normal = cross(*ring[face] - a, *ring[face + 1] - a);
    const bool origin_outside = normal.dot(a) * normal.dot(*ring[face + 2] - a) >= 0;
    if (!origin_outside) continue;
    Simplex side;
    const Vec3 point = side.keep_triangle(a, *ring[face], *ring[face + 1]);
    if (point.squaredNorm() < least) {
      least = point.squaredNorm();
      nearest = point;
      for (int i = 0; i < side.count_; ++i) corners_[i] = side.corners_[i];
      count_ = side.count_;
    }
  }
  return nearest;
}

}  // namespace crane_core
