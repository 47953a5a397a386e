// A cheap convex bound on what payload and rope sweep during a stretch, clearance included. Unlike
// a box, it stays narrow around a long diagonal or sloping move.
#pragma once

#include <algorithm>
#include <cmath>

#include "certification/arc.hpp"
#include "certification/surroundings.hpp"

namespace crane_core {

class Corridor {
 public:
  template <size_t Size>
  Corridor(const Surroundings &surroundings, const BoundedArc<Size> &stretch)
      : payload_(surroundings.payload_reach(stretch.centers)),
        rope_(surroundings.rope_reach(stretch.centers, stretch.lean.most)),
        chord_(stretch.arc.position.back() - stretch.arc.position.front()) {
    if (const double run = chord_.head<2>().norm(); run > 1e-100) {
      across_ = Vec3(-chord_.y(), chord_.x(), 0) / run;
      upward_ = cross(chord_, across_).normalized();
    }
    Range sideways;
    Range heights;
    Range leans;
    for (size_t i = 0; i < Size; ++i) {
      sideways.include(across_.dot(stretch.arc.position[i]));
      heights.include(upward_.dot(stretch.arc.position[i]));
      leans.include(stretch.lean.factor * across_.dot(stretch.arc.acceleration[i]));
    }
    looseness_ = sideways.width() + heights.width() + leans.width() + stretch.lean.slack;

    const Payload &payload = surroundings.crane().payload;
    const double margin = payload.radius + surroundings.clearance();
    payload_across_ = sideways.grown(across_.cwiseAbs().dot(payload.half_size) + margin);
    payload_upward_ = heights.grown(upward_.cwiseAbs().dot(payload.half_size) + margin);
    leans.include(0);
    rope_across_ = Range{sideways.low + leans.low, sideways.high + leans.high}.grown(
        stretch.lean.slack + surroundings.clearance() + surroundings.rope_thickness());
  }

  // False only if all within the box is clear of that body.
  bool payload_may_touch(const Box &box) const {
    return payload_.overlaps(box) && payload_across_.overlaps(box, across_) &&
           payload_upward_.overlaps(box, upward_);
  }
  bool rope_may_touch(const Box &box) const {
    return rope_.overlaps(box) && rope_across_.overlaps(box, across_);
  }
  bool may_touch(const Box &box) const { return payload_may_touch(box) || rope_may_touch(box); }

  // About how much wider than the true sweep the corridor is. Halving the stretch quarters it.
  double looseness() const { return looseness_; }
  // Whether the move comes to `box` before it comes to `other`, roughly.
  bool comes_first(const Box &box, const Box &other) const {
    return chord_.dot(box.low + box.high - other.low - other.high) <= 0;
  }

 private:
  struct Range {
    double low = kInfinity;
    double high = -kInfinity;

    void include(double value) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
    double width() const { return high - low; }
    Range grown(double margin) const { return {low - margin, high + margin}; }
    bool overlaps(const Box &box, const Vec3 &direction) const {
      const Vec3 one = box.low.cwiseProduct(direction);
      const Vec3 other = box.high.cwiseProduct(direction);
      return !(one.cwiseMin(other).sum() > high || one.cwiseMax(other).sum() < low);
    }
  };

  Box payload_;
  Box rope_;
  Vec3 chord_;
  Vec3 across_ = Vec3::UnitX();  // level, and square to the chord
  Vec3 upward_ = Vec3::UnitY();  // square to both
  Range payload_across_;
  Range payload_upward_;
  Range rope_across_;
  double looseness_ = 0;
};

}  // namespace crane_core
