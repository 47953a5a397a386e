// A convex set that holds any one body of the crane, at an instant or throughout an arc.
#pragma once

#include <array>
#include <span>

#include "machine/machine.hpp"
#include "machine/members.hpp"
#include "world/separation.hpp"

namespace crane_core {

// Equally many control points for each anchor, kPieceSize at most.
struct AnchorPaths {
  std::span<const Vec3> centers;
  std::span<const Vec3> tops;
  Vec3 slack = Vec3::Zero();  // of the tops
};

// If the body is to be measured `against` a part of the crane, it is taken from that part's origin,
// at equal times. So the two may move together without coming any closer.
class SweptShape {
 public:
  // Keeps references to the machine's bodies.
  SweptShape(const Machine &machine, const Body &body, const AnchorPaths &paths,
             ObstacleId against = 0);
  SweptShape(const Machine &machine, const Body &body, const FlatState &state,
             ObstacleId against = 0);
  SweptShape(const SweptShape &) = delete;
  SweptShape &operator=(const SweptShape &) = delete;

  // Less the body's radius, and with the slack.
  const Sweep &sweep() const { return sweep_; }
  // How much larger than the true sweep it may be along each axis, besides being a hull.
  const Vec3 &slack() const { return slack_; }
  // Around the sweep.
  Box core_bounds() const;
  // With the body's radius.
  Box bounds() const { return core_bounds().grown(body_.radius); }
  // Of the body at that control point.
  Vec3 middle(size_t point = 0) const;

  // A good first normal.
  Vec3 hint(const ConvexPart &part) const;
  // As from `separate`, but for the whole body.
  Separation separation(const ConvexPart &part, double enough, double tolerance) const;

 private:
  void place(const Machine &machine, const AnchorPaths &paths, ObstacleId against);

  const Body &body_;
  std::array<Vec3, kMaxAnchors * kPieceSize> points_;
  std::array<Mat3, kPieceSize> axes_;
  std::array<Mat3, kPieceSize> part_axes_;
  Vec3 slack_ = Vec3::Zero();
  Sweep sweep_;
};

Vec3 rope_top_at(const Machine &machine, const FlatState &state);

// The widest gap between that body and a convex part of the world, or the shape of one of the
// crane's parts; negative if they overlap.
Separation body_separation(const Machine &machine, int body, const ConvexPart &part,
                           const FlatState &state);

// How that gap grows with the position of a resting payload. For a part of the crane, or from one,
// that is neither along the normal nor a unit vector, and it may be zero.
Vec3 gap_gradient(const Machine &machine, int body, const ConvexPart &part, const Vec3 &position);

}  // namespace crane_core
