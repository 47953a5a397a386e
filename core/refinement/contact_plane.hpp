// A plane between an obstacle and the segment from one collocation point to the next. It holds the
// whole segment on one side, so no step can tunnel through a thin wall.
#pragma once

#include <array>

#include "certification/surroundings.hpp"
#include "refinement/barrier.hpp"

namespace crane_core {

enum RopeEnd { kPayload = 0, kPivot = 1 };

// At one collocation point, by end of the rope.
struct Pose {
  std::array<Vec3, 2> position;
  std::array<Vec3, 2> velocity = {Vec3::Zero(), Vec3::Zero()};
};

struct Segment {
  const Pose &first;
  const Pose &last;
};

class ContactPlane {
 public:
  // As a share of `reach`, which is from reach_in.
  struct Slack {
    double value;
    Vec3 by_payload;  // its gradient in the payload's position
  };

  // A first guess that faces `near`. Keeps pointers to the surroundings and the reach.
  ContactPlane(const Surroundings &surroundings, const Vec3 &reach, const ConvexPart &obstacle,
               bool by_rope, const Vec3 &near);

  // How many ends of the rope it holds.
  int end_count() const { return by_rope_ ? 2 : 1; }
  Vec3 scaled_normal() const { return normal_ * scale_; }
  Slack slack(const Pose &pose, int end) const;
  double least_slack(const Segment &segment) const;

  // Turns to give the most room.
  void face(const Segment &segment) { place(widest(segment).normal); }
  // The same, unless that might put it on the obstacle's far side.
  void follow(const Segment &segment);
  // Allows for the curve between the collocation points, and `extra` slack.
  void set_margin(const Segment &segment, double seconds, double extra);

  bool is_for(const ConvexPart &obstacle, bool by_rope) const {
    return by_rope == by_rope_ && obstacle.id == obstacle_.id && obstacle.part == obstacle_.part;
  }
  const Vec3 &normal() const { return normal_; }
  // Whether it keeps payload or rope, at `segment`, from any part of that obstacle that reaches
  // no farther than `extent` along the normal.
  bool shields(ObstacleId id, double extent, bool by_rope, const Segment &segment) const;
  bool makes_redundant(const ContactPlane &other, const Segment &segment) const {
    return by_rope_ == other.by_rope_ &&
           shields(other.obstacle_.id, other.obstacle_.solid.extent(normal_), by_rope_, segment);
  }

  // By collocation point, then by end of the rope.
  std::array<std::array<Barrier::Memory<double>, 2>, 2> memories{};

 private:
  Separation widest(const Segment &segment) const;
  void place(const Vec3 &normal);
  Slack relief_at(const Vec3 &position) const;

  const Surroundings *surroundings_;
  const Vec3 *reach_;
  ConvexPart obstacle_;
  bool by_rope_;
  bool is_eased_;
  Vec3 normal_;
  double extent_ = 0;  // the obstacle's
  double offset_ = 0;  // the least normal . position that keeps the clearance
  double margin_ = 0;
  double scale_ = 1;
};

}  // namespace crane_core
