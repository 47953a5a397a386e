// A stretch of the payload's motion as Bernstein control points, whose hull holds it.
#pragma once

#include <array>

#include "crane/crane.hpp"

namespace crane_core {

template <size_t Size>
using Points = std::array<Vec3, Size>;

template <size_t Size>
Box bounds_of(const Points<Size> &points) {
  Box box;
  for (const Vec3 &point : points) box.include(point);
  return box;
}

// De Casteljau's algorithm. `points` becomes the second half, and the first is returned.
template <size_t Size>
Points<Size> cut_first_half(Points<Size> &points) {
  Points<Size> first;
  for (size_t round = 0; round < Size; ++round) {
    first[round] = points[0];
    for (size_t i = 0; i + round + 1 < Size; ++i) points[i] = (points[i] + points[i + 1]) / 2;
  }
  return first;
}

template <size_t Size>
struct Arc {
  Points<Size> position;
  Points<Size> acceleration;
  double from;
  double length;
  int depth = 0;  // how often it was halved

  Arc take_first_half() {
    length /= 2;
    from += length;
    ++depth;
    return {cut_first_half(position), cut_first_half(acceleration), from - length, length, depth};
  }
};

// The pivot is at position + drop / lift * acceleration. With that factor frozen the pivot is a
// polynomial too, and what the freezing loses is bounded by `slack`.
struct Lean {
  double factor = 0;
  double slack = kInfinity;
  double most = kInfinity;  // along x or y

  template <size_t Size>
  Lean(const Crane &crane, const Box &centers, const Points<Size> &acceleration) {
    const Box pull = bounds_of(acceleration);
    const double least_lift = crane.gravity + pull.low.z();
    const double least_drop = crane.rail_height - centers.high.z();
    if (!(least_lift > 0 && least_drop >= 0)) return;
    const double lowest = least_drop / (crane.gravity + pull.high.z());
    const double highest = (crane.rail_height - centers.low.z()) / least_lift;
    const Eigen::Vector2d sideways = pull.high.cwiseMax(-pull.low).head<2>();
    factor = (lowest + highest) / 2;
    slack = (highest - lowest) / 2 * sideways.norm();
    most = highest * sideways.maxCoeff();
  }
};

// An arc with what every test of it needs. Keeps a reference to the arc.
template <size_t Size>
struct BoundedArc {
  const Arc<Size> &arc;
  Box centers;
  Lean lean;

  BoundedArc(const Crane &crane, const Arc<Size> &whole)
      : arc(whole), centers(bounds_of(arc.position)), lean(crane, centers, arc.acceleration) {}
};

}  // namespace crane_core
