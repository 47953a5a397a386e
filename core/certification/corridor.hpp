// A cheap convex bound on what each body sweeps during an arc, clearance included. Unlike a box, it
// stays narrow around a long diagonal or sloping move.
#pragma once

#include <algorithm>
#include <cmath>

#include "certification/swept_bodies.hpp"
#include "problem/clearance_rule.hpp"

namespace crane_core {

class Corridor {
 public:
  template <size_t Size>
  Corridor(const ClearanceRule &rule, const SweptBodies<Size> &swept)
      : chord_(swept.path_of(kPayloadCenter).back() - swept.path_of(kPayloadCenter).front()) {
    if (const double run = chord_.head<2>().norm(); run > 1e-100) {
      across_ = Vec3(-chord_.y(), chord_.x(), 0) / run;
      upward_ = cross(chord_, across_).normalized();
    }
    std::array<Range, kMaxAnchors> sideways;
    for (int anchor = 0; anchor < rule.machine.anchor_count(); ++anchor) {
      for (const Vec3 &point : swept.path_of(anchor)) sideways[anchor].include(across_.dot(point));
      looseness_ = greater(looseness_, sideways[anchor].width());
    }
    Range heights;
    for (const Vec3 &point : swept.path_of(kPayloadCenter)) heights.include(upward_.dot(point));

    double most_slack = 0;
    for (const Body &body : rule.machine.bodies()) {
      const Vec3 slack = swept.slack_of(body);
      const double margin = body.radius + rule.clearance + rule.line_thickness();
      Range across;
      for (int i = body.first_anchor; i < body.end_anchor(); ++i) across.include(sideways[i]);
      reaches_[count_] = rule.reach_of(body, swept.anchor_bounds(body));
      widths_[count_] = across.grown(across_.cwiseAbs().dot(body.half_size + slack) + margin);
      if (count_++ == kPayloadBody) {
        payload_heights_ = heights.grown(upward_.cwiseAbs().dot(body.half_size) + margin);
      }
      most_slack = greater(most_slack, slack.maxCoeff());
    }
    looseness_ += heights.width() + most_slack;
  }

  // Those of `bodies` that may come within the clearance of something in the box.
  BodySet may_touch(const Box &box, BodySet bodies) const {
    BodySet touching = 0;
    for (int body = 0; body < count_; ++body) {
      if (contains(bodies, body) && reaches_[body].overlaps(box)) touching |= 1U << body;
    }
    if (touching == 0) return 0;
    const Range across = Range::of(box, across_);
    for (int body = 0; body < count_; ++body) {
      if (widths_[body].misses(across)) touching &= ~(1U << body);
    }
    if (contains(touching, kPayloadBody) && payload_heights_.misses(Range::of(box, upward_))) {
      touching &= ~(1U << kPayloadBody);
    }
    return touching;
  }

  // About how much wider than the true sweep the corridor is. Halving the arc quarters it.
  double looseness() const { return looseness_; }
  // Whether the move comes to `box` before it comes to `other`, roughly.
  bool comes_first(const Box &box, const Box &other) const {
    return chord_.dot(box.low + box.high - other.low - other.high) <= 0;
  }

 private:
  struct Range {
    double low = kInfinity;
    double high = -kInfinity;

    static Range of(const Box &box, const Vec3 &direction) {
      const Vec3 one = box.low.cwiseProduct(direction);
      const Vec3 other = box.high.cwiseProduct(direction);
      return {one.cwiseMin(other).sum(), one.cwiseMax(other).sum()};
    }
    void include(double value) { include({value, value}); }
    void include(const Range &other) {
      low = std::min(low, other.low);
      high = std::max(high, other.high);
    }
    double width() const { return high - low; }
    Range grown(double margin) const { return {low - margin, high + margin}; }
    // False if either holds a NaN.
    bool misses(const Range &other) const { return other.low > high || other.high < low; }
  };

  Vec3 chord_;
  Vec3 across_ = Vec3::UnitX();  // level, and square to the chord
  Vec3 upward_ = Vec3::UnitY();  // square to both
  int count_ = 0;
  std::array<Box, kMaxBodies> reaches_;
  std::array<Range, kMaxBodies> widths_;  // along across_
  Range payload_heights_;                 // along upward_
  double looseness_ = 0;
};

}  // namespace crane_core
