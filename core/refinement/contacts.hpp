// Clearance as barriers on the contact planes of every segment.
#pragma once

#include <vector>

#include "refinement/collocation.hpp"
#include "refinement/contact_search.hpp"
#include "refinement/shaft.hpp"

namespace crane_core {

void read_poses(const std::vector<Readings> &readings, std::vector<Pose> &poses);

// With the load hanging still there.
Pose resting_pose(const Machine &machine, const Vec3 &position);

class Contacts {
 public:
  // Keeps references, also to what the rule refers to.
  Contacts(const ClearanceRule &rule, const Collocation &collocation, double duration);
  Contacts(const Contacts &) = delete;
  Contacts &operator=(const Contacts &) = delete;

  // Before this share of the duration, these easings take the place of the rule's. Call it first.
  void ease_before(double time, std::span<const Easing> easings);

  // In a shaft, the spline is on a vertical that is known to be free. It needs no planes there, and
  // only has to keep above the foot and be at the rim in time. Call it first too.
  void confine_to(const Shafts &shafts);

  // See add_contact_planes.
  bool gather(const std::vector<Pose> &from, const std::vector<Pose> &to);
  // Turns each plane to give the most room, and drops those that are far away or hidden.
  void follow(const std::vector<Pose> &poses, double duration);
  // Keeps farther away around this share of the duration.
  void widen_at(double time);

  // With `may_turn`, a plane that these poses cross counts as if it had followed them.
  double merit(const Stage &stage, const std::vector<Pose> &poses, bool may_turn) const;
  // The greatest Barrier::overrun of a plane that the step between these poses crosses, or 0.
  double overrun(const Stage &stage, const std::vector<Pose> &from,
                 const std::vector<Pose> &to) const;
  // Adds to the model. See Barrier::linearise for `extrapolation`.
  void linearise(const Stage &stage, int group, const Readings &readings,
                 const std::vector<Pose> &poses, double extrapolation, MotionModel &model);

 private:
  struct LeastHeight {
    int point;
    double height;
    Barrier::Memory<double> memory{};
  };

  double slack_of(const LeastHeight &row, const std::vector<Pose> &poses) const;
  int segment_count() const { return static_cast<int>(planes_.size()); }
  Barrier barrier_at(const Stage &stage, int point) const;

  ClearanceRule rule_;
  ClearanceRule early_rule_;
  size_t early_segments_ = 0;
  const Collocation &collocation_;
  Vec3 reach_;
  std::vector<std::vector<ContactPlane>> planes_;  // by segment
  std::vector<double> extra_slacks_;               // likewise
  size_t first_open_ = 0;  // the segments from here to `end_open_` are in no shaft
  size_t end_open_;
  std::vector<LeastHeight> least_heights_;
};

}  // namespace crane_core
