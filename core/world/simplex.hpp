// The point of a segment, triangle or tetrahedron that is nearest to the origin.
#pragma once

#include <array>
#include <span>

#include "maths/vector.hpp"

namespace crane_core {

class Simplex {
 public:
  // Adds a corner, drops those that the nearest point does not need, and returns that point.
  // It is zero once the simplex encloses the origin.
  Vec3 add(const Vec3 &corner);
  std::span<const Vec3> corners() const { return std::span(corners_).first(count_); }

 private:
  Vec3 keep_point(const Vec3 &a);
  Vec3 keep_segment(const Vec3 &a, const Vec3 &b);
  Vec3 keep_triangle(const Vec3 &a, const Vec3 &b, const Vec3 &c);
  Vec3 keep_tetrahedron(const Vec3 &a, const Vec3 &b, const Vec3 &c, const Vec3 &d);

  std::array<Vec3, 3> corners_;
  int count_ = 0;
};

}  // namespace crane_core
