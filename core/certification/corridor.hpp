// A cheap convex bound on what each body sweeps during an arc, clearance included: its extent along
// five directions. Unlike a box, it stays narrow around a long diagonal or sloping move.
#pragma once

#include <array>
#include <cmath>

#include "certification/swept_bodies.hpp"
#include "problem/clearance_rule.hpp"

namespace crane_core {

// A proof is either of payload and rope or of one part, so two of anything per body are enough.
constexpr int slot_of(int body) { return body == kRopeBody ? 1 : 0; }

class Corridor {
 public:
  // Of payload and rope.
  template <size_t Size>
  Corridor(const ClearanceRule &rule, const SweptBodies<Size> &swept)
      : chord_(swept.path_of(kPayloadCenter).back() - swept.path_of(kPayloadCenter).front()) {
    face(chord_);
    std::array<Range, kMaxAnchors> sideways;
    for (int anchor = 0; anchor < kMaxAnchors; ++anchor) {
      sideways[anchor] = Range::along(across_, swept.path_of(anchor));
      looseness_ = greater(looseness_, sideways[anchor].width());
    }
    const Range heights = Range::along(upward_, swept.path_of(kPayloadCenter));
    double most_slack = 0;
    for (const int index : {kPayloadBody, kRopeBody}) {
      const Body &body = rule.machine.bodies()[index];
      const Vec3 slack = swept.slack_of(body);
      const double margin = rule.margin_of(body);
      Extents &extents = extents_[index];
      extents.box = rule.reach_of(body, swept.anchor_bounds(body));
      extents.across = sideways[kPayloadCenter];
      if (index == kRopeBody) extents.across.include(sideways[kRopeTop]);
      extents.across.grow(across_.cwiseAbs().dot(body.extent + slack) + margin);
      if (index == kPayloadBody) {
        heights_ = heights;
        heights_.grow(upward_.cwiseAbs().dot(body.extent) + margin);
      }
      most_slack = greater(most_slack, slack.maxCoeff());
    }
    looseness_ += heights.width() + most_slack;
  }
  // Of one part.
  Corridor(const ClearanceRule &rule, const AnchorPaths &paths, const Body &part);

  // Whether that body may come within the clearance of something in the box.
  CRANE_FLATTEN bool may_touch(const Box &box, int body) const {
    const Extents &extents = extents_[slot_of(body)];
    return extents.box.overlaps(box) && extents.across.meets(box, across_) &&
           (body == kRopeBody || heights_.meets(box, upward_));
  }
  // Those of `bodies` that may.
  BodySet touching(const Box &box, BodySet bodies) const {
    return members_where(bodies, [&](int body) { return may_touch(box, body); });
  }

  Vec3 middle() const { return middle_; }  // of a part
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

  void face(const Vec3 &along) {
    if (const double run = square(along.x()) + square(along.y()); run > square(kTinyLength)) {
      across_ = Vec3(-along.y(), along.x(), 0) * (1 / std::sqrt(run));
      upward_ = cross(along, across_) * (1 / std::sqrt(run + square(along.z())));
    }
  }

  Vec3 chord_;
  Vec3 middle_;
  Vec3 across_ = Vec3::UnitX();  // level, and square to the chord
  Vec3 upward_ = Vec3::UnitY();  // square to both
  std::array<Extents, 2> extents_;
  Range heights_{};  // of the payload or the part, along upward_
  double looseness_ = 0;
};

}  // namespace crane_core
