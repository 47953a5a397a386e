// The exemptions that a certified trajectory uses, and its least gap.
#pragma once

#include <array>

#include "certification/certify.hpp"
#include "certification/least_gap.hpp"
#include "problem/problem.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

struct Report {
  std::array<bool, kEasedPlaces> is_eased_at{};  // by EasedPlace
  double limits_hold_from = 0;
  double clearance_holds_from = 0;
  // The payload's top rises above the rope's, so it would be inside the crane's own steel.
  bool overtops_rope = false;
  // It ends in motion, and no certified stop from there is known.
  bool lacks_stop = false;
  Gap least_gap;
};

// The trajectory must be certified for the problem from `from` on, with that verdict.
// `runout` is empty, or a certified stop from its end.
Report report_on(const Problem &problem, const Trajectory &trajectory, double from,
                 const Verdict &verdict, const Trajectory &runout);

}  // namespace crane_core
