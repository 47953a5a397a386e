// The knots of the spline that puts a sketch on a fixed rope. They lie on the sketch's joints,
// where its higher derivatives jump, and as close together between those as the rope's play needs.
#pragma once

#include <vector>

#include "machine/fixed_rope.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// With more, a projection would take many milliseconds. A gentler sketch needs fewer.
inline constexpr size_t kMostRopeSpans = 600;

class RopeKnots {
 public:
  // The sketch must have a duration.
  RopeKnots(const Machine &machine, const FixedRope &rope, const Trajectory &sketch);

  // A multiple of kLanes.
  size_t span_count() const { return times_.size() - 1; }
  // Of the sketch's duration.
  std::vector<double> shares() const;
  // Halves the spans at these times, which rise. Returns whether any was wide enough.
  bool refine_at(const std::vector<double> &times);

 private:
  double width(size_t span) const { return times_[span + 1] - times_[span]; }
  template <class Predicate>
  bool halve_where(Predicate is_too_wide);
  void grade_and_fill();

  double shortest_;
  std::vector<double> times_ = {0};
};

}  // namespace crane_core
