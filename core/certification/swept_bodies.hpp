// Where the anchors are throughout an arc, and so the bodies that have no shape of their own.
#pragma once

#include <algorithm>

#include "certification/arc.hpp"
#include "problem/swept_shape.hpp"

namespace crane_core {

template <size_t Size>
class SweptBodies {
 public:
  CRANE_FLATTEN SweptBodies(const Machine &machine, const Arc<Size> &arc) {
    std::ranges::copy(arc.position, points_.begin());
    slack_[kPayloadCenter].setZero();
    machine.enclose_anchors(arc.position, arc.pull, &points_[Size], &slack_[kRopeTop]);
    for (int anchor = 0; anchor < kMaxAnchors; ++anchor) {
      Box box;
      for (const Vec3 &point : path_of(anchor)) box.include(point);
      bounds_[anchor] = box;
    }
  }

  // Control points of a curve that the anchor stays near.
  std::span<const Vec3, Size> path_of(int anchor) const {
    return std::span<const Vec3, Size>(&points_[anchor * Size], Size);
  }
  AnchorPaths paths() const {
    return {path_of(kPayloadCenter), path_of(kRopeTop), slack_[kRopeTop]};
  }
  // Around the payload's centre.
  const Box &centers() const { return bounds_[kPayloadCenter]; }

  // How far the body's anchors may be from their curves. Halving the arc shrinks it.
  Vec3 slack_of(const Body &body) const {
    Vec3 slack = slack_[body.first_anchor];
    for (int i = body.first_anchor + 1; i < body.end_anchor(); ++i)
      slack = slack.cwiseMax(slack_[i]);
    return slack;
  }
  Box anchor_bounds(const Body &body) const {
    Box box = bounds_[body.first_anchor];
    for (int i = body.first_anchor + 1; i < body.end_anchor(); ++i) box.include(bounds_[i]);
    return box.grown(slack_of(body));
  }
  // Less the body's radius.
  Sweep sweep_of(const Body &body) const {
    return {{&points_[body.first_anchor * Size], body.anchor_count * Size},
            body.half_size + slack_of(body)};
  }

 private:
  Points<kMaxAnchors * Size> points_;
  std::array<Vec3, kMaxAnchors> slack_;
  std::array<Box, kMaxAnchors> bounds_;
};

}  // namespace crane_core
