// A plane between an obstacle and what one body sweeps from one collocation point to the next. It
// holds that whole segment on one side, so no step can tunnel through a thin wall.
//
// A plane is *posed* if a member's frame places the body, or the part that stands in for the
// obstacle. It then holds only their nearest points: holding all of a boom would lock its angle.
#pragma once

#include <array>

#include "problem/clearance_rule.hpp"
#include "refinement/barrier.hpp"

namespace crane_core {

// Where the crane's anchors are at one collocation point.
struct Pose {
  std::array<Vec3, kMaxAnchors> position;
  std::array<Vec3, kMaxAnchors> velocity;
};

struct Segment {
  const Pose &first;
  const Pose &last;
};

// The anchors' positions at a few poses, as control points.
template <size_t Count>
struct PosePaths {
  explicit PosePaths(const std::array<const Pose *, Count> &poses) {
    for (size_t i = 0; i < Count; ++i) {
      centers[i] = poses[i]->position[kPayloadCenter];
      tops[i] = poses[i]->position[kRopeTop];
    }
  }
  AnchorPaths paths() const { return {centers, tops}; }

  std::array<Vec3, Count> centers;
  std::array<Vec3, Count> tops;
};

inline PosePaths<2> ends_of(const Segment &segment) {
  return PosePaths<2>({&segment.first, &segment.last});
}

class ContactPlane {
 public:
  // Room beyond the required gap, in units of `reach` (see reach_in).
  struct Slack {
    double value;
    Vec3 by_payload;  // its gradient in the payload's position, other anchors held still
  };

  // A first guess that faces `near`. Keeps pointers to the rule and the reach.
  ContactPlane(const ClearanceRule &rule, const Vec3 &reach, const ConvexPart &part, int body,
               const Vec3 &near);

  // It holds each of this body's anchors.
  const Body &body() const { return *body_; }
  bool is_posed() const { return is_posed_; }
  // The slack's gradient in the rope's top.
  Vec3 by_top(const Pose &pose, int anchor) const {
    return (is_posed_ ? posed_by_top(pose, anchor) : normal_) * scale_;
  }
  CRANE_INLINE Slack slack(const Pose &pose, int anchor) const {
    Slack slack = is_eased_ ? relief_at(pose.position[kPayloadCenter]) : Slack{0, Vec3::Zero()};
    const double height =
        is_posed_ ? posed_height(pose, anchor) : normal_.dot(pose.position[anchor]);
    slack.value += height - offset_ - margin_;
    if (anchor == kPayloadCenter) slack.by_payload += normal_;
    return {slack.value * scale_, slack.by_payload * scale_};
  }
  CRANE_INLINE double least_slack(const Segment &segment) const {
    double least = kInfinity;
    for (int anchor = body_->first_anchor; anchor < body_->end_anchor(); ++anchor) {
      least = lesser(least,
                     lesser(slack(segment.first, anchor).value, slack(segment.last, anchor).value));
    }
    return least;
  }

  // The same, but less if the segment has turned so far that other points have come nearer.
  CRANE_INLINE double room(const Segment &segment) const {
    const double least = least_slack(segment);
    return is_posed_ ? least - scale_ * greater(0, overhang_in(segment) - 2 * overhang_) : least;
  }

  // Turns to give the most room.
  void face(const Segment &segment);
  // The same, unless that might put it on the obstacle's far side.
  void follow(const Segment &segment);
  // Allows for the curve between the collocation points, and `extra` slack.
  void set_margin(const Segment &segment, double seconds, double extra);

  bool is_for(const ConvexPart &part, const Body &body) const {
    return &body == body_ && part.id == part_.id && part.part == part_.part;
  }
  const Vec3 &normal() const { return normal_; }
  // Whether it keeps that body, at `segment`, from any part of that obstacle that reaches no
  // farther than `extent` along the normal.
  bool shields(ObstacleId id, double extent, const Body &body, const Segment &segment) const;
  bool makes_redundant(const ContactPlane &other, const Segment &segment) const {
    return body_ == other.body_ &&
           shields(other.part_.id, other.part_.solid.extent(normal_), *body_, segment);
  }

  // By end of the segment, then by anchor.
  std::array<std::array<Barrier::Memory<double>, kMaxAnchors>, 2> memories{};

 private:
  // By how much an easing lessens the gap that is owed to this part, in metres.
  struct Relief {
    const Easing *easing = nullptr;
    double depth = 0;
  };

  struct Widest {
    Vec3 normal;
    bool is_outside;               // the segment is, of the part's core
    Vec3 on_shape = Vec3::Zero();  // see Witnesses
    Vec3 on_solid = Vec3::Zero();
  };

  Widest widest(const Segment &segment) const;
  void adopt(const Widest &plane, const Segment &segment);
  // Of the body's point over the part's, along the normal.
  double posed_height(const Pose &pose, int anchor) const;
  Vec3 posed_by_top(const Pose &pose, int anchor) const;
  // How much nearer to the plane the segment's hull comes than the points that it holds.
  double overhang_in(const Segment &segment) const;
  void place(const Vec3 &normal);
  Slack relief_at(const Vec3 &position) const;

  const ClearanceRule *rule_;
  const Vec3 *reach_;
  ConvexPart part_;
  const Body *body_;
  Member carrier_ = Member::kBase;  // of a part in an obstacle's place
  bool is_posed_;
  Vec3 thickening_;
  std::array<Relief, kEasedPlaces> reliefs_;  // the deepest at each place
  bool is_eased_ = false;
  Vec3 normal_;
  double extent_ = 0;  // the part's
  double offset_ = 0;  // the least normal . position that keeps the clearance
  double margin_ = 0;
  double scale_ = 1;
  Vec3 on_shape_ = Vec3::Zero();
  Vec3 on_solid_ = Vec3::Zero();
  double overhang_ = 0;  // in the segment that it last turned to
};

}  // namespace crane_core
