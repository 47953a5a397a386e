// A cheap convex bound on what each body sweeps during an arc, clearance included: its extent along
// five directions. Unlike a box, it stays narrow around a long diagonal or sloping move.
#pragma once

#include <array>
#include <cmath>

#include "certification/swept_bodies.hpp"
#include "problem/clearance_rule.hpp"

namespace crane_core {

class Corridor {
 public:
  template <size_t Size>
  Corridor(const ClearanceRule &rule, const SweptBodies<Size> &swept)
      : chord_(swept.path_of(kPayloadCenter).back() - swept.path_of(kPayloadCenter).front()) {
    if (const double run = square(chord_.x()) + square(chord_.y()); run > square(kTinyLength)) {
      across_ = Vec3(-chord_.y(), chord_.x(), 0) * (1 / std::sqrt(run));
      upward_ = cross(chord_, across_) * (1 / std::sqrt(run + square(chord_.z())));
    }
    std::array<Range, kMaxAnchors> sideways;
    for (int anchor = 0; anchor < rule.machine.anchor_count(); ++anchor) {
      sideways[anchor] = Range::along(across_, swept.path_of(anchor));
      looseness_ = greater(looseness_, sideways[anchor].width());
    }
    const Range heights = Range::along(upward_, swept.path_of(kPayloadCenter));
    double most_slack = 0;
    int count = 0;
    for (const Body &body : rule.machine.bodies()) {
      const Vec3 slack = swept.slack_of(body);
      const double margin = rule.margin_of(body);
      Extents &extents = extents_[count];
      extents.box = rule.reach_of(body, swept.anchor_bounds(body));
      extents.across = sideways[body.first_anchor];
      for (int i = body.first_anchor + 1; i < body.end_anchor(); ++i) {
        extents.across.include(sideways[i]);
      }
      extents.across.grow(across_.cwiseAbs().dot(body.half_size + slack) + margin);
      if (count++ == kPayloadBody) {
        payload_heights_ = heights;
        payload_heights_.grow(upward_.cwiseAbs().dot(body.half_size) + margin);
      }
      most_slack = greater(most_slack, slack.maxCoeff());
    }
    looseness_ += heights.width() + most_slack;
  }

  // Whether that body may come within the clearance of something in the box.
  CRANE_FLATTEN bool may_touch(const Box &box, int body) const {
    const Extents &extents = extents_[body];
    return extents.box.overlaps(box) && extents.across.meets(box, across_) &&
           (body != kPayloadBody || payload_heights_.meets(box, upward_));
  }
  // Those of `bodies` that may.
  BodySet touching(const Box &box, BodySet bodies) const {
    return members_where(bodies, [&](int body) { return may_touch(box, body); });
  }

  // About how much wider than the true sweep the corridor is. Halving the arc quarters it.
  double looseness() const { return looseness_; }
  // Whether the move comes to `box` before it comes to `other`, roughly.
  bool comes_first(const Box &box, const Box &other) const {
    return chord_.dot(box.low + box.high - other.low - other.high) <= 0;
  }

 private:
  struct Range {
    double low;
    double high;

    template <size_t Size>
    static Range along(const Vec3 &direction, std::span<const Vec3, Size> points) {
      Range range{kInfinity, -kInfinity};
      for (const Vec3 &point : points) {
        const double value = direction.dot(point);
        range.include({value, value});
      }
      return range;
    }
    void include(const Range &other) {
      low = lesser(low, other.low);
      high = greater(high, other.high);
    }
    void grow(double margin) {
      low -= margin;
      high += margin;
    }
    double width() const { return high - low; }
    // True if it holds a NaN.
    bool meets(const Box &box, const Vec3 &direction) const {
      const Vec3 one = box.low.cwiseProduct(direction);
      const Vec3 other = box.high.cwiseProduct(direction);
      return !(one.cwiseMin(other).sum() > high || one.cwiseMax(other).sum() < low);
    }
  };
  struct Extents {
    Box box;
    Range across;
  };

  Vec3 chord_;
  Vec3 across_ = Vec3::UnitX();  // level, and square to the chord
  Vec3 upward_ = Vec3::UnitY();  // square to both
  std::array<Extents, kMaxBodies> extents_;
  Range payload_heights_{};  // along upward_
  double looseness_ = 0;
};

}  // namespace crane_core
