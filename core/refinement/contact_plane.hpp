// A plane between an obstacle and what one body sweeps from one collocation point to the next. It
// holds that whole segment on one side, so no step can tunnel through a thin wall.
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
  Vec3 scaled_normal() const { return normal_ * scale_; }
  CRANE_INLINE Slack slack(const Pose &pose, int anchor) const {
    Slack slack = is_eased_ ? relief_at(pose.position[kPayloadCenter]) : Slack{0, Vec3::Zero()};
    slack.value += normal_.dot(pose.position[anchor]) - offset_ - margin_;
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

  // Turns to give the most room.
  void face(const Segment &segment) { place(widest(segment).normal); }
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
    bool is_outside;  // the segment is, of the part's core
  };

  Widest widest(const Segment &segment) const;
  void place(const Vec3 &normal);
  Slack relief_at(const Vec3 &position) const;

  const ClearanceRule *rule_;
  const Vec3 *reach_;
  ConvexPart part_;
  const Body *body_;
  Vec3 thickening_;
  std::array<Relief, kEasedPlaces> reliefs_;  // the deepest at each place
  bool is_eased_ = false;
  Vec3 normal_;
  double extent_ = 0;  // the part's
  double offset_ = 0;  // the least normal . position that keeps the clearance
  double margin_ = 0;
  double scale_ = 1;
};

}  // namespace crane_core
