// The best answer so far. A search can end after any iteration, and this is then its result.
#pragma once

#include <utility>

#include "problem/problem.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// A trajectory that has passed `certify`.
struct Plan {
  Trajectory motion{};
  double cost = kInfinity;
  double limits_hold_from = 0;  // these two are its verdict's
  ObstacleId grazed = 0;
  bool has_continuous_forces = false;
  std::vector<Easing> easings{};  // of the problem that it was certified for

  // What follows the query's lead-in, as the search made it: without blends.
  Trajectory onward{};
  double onward_cost = kInfinity;

  bool exists() const { return !motion.empty(); }
};

class Incumbent {
 public:
  const Plan &plan() const { return plan_; }
  bool exists() const { return plan_.exists(); }
  // Counts the plans taken, so that what was worked out for one can be kept until the next.
  int revision() const { return revision_; }

  // `mends_jumps`: the candidate's forces are continuous, and that is wanted.
  bool would_take(double cost, double duration, bool mends_jumps) const {
    // What continuous forces may cost. At 1, a first plan whose forces jump could stay for good.
    constexpr double kWorthOfSmoothness = 1.05;
    const double factor = mends_jumps && !plan_.has_continuous_forces ? kWorthOfSmoothness : 1;
    return cost < factor * plan_.cost && duration <= latest_arrival_;
  }
  // Only `submit` calls this, with a certificate in hand.
  void take(Plan plan) {
    plan_ = std::move(plan);
    ++revision_;
  }
  // From now on, no plan may take longer than the present one.
  void keep_arrival() { latest_arrival_ = plan_.motion.duration(); }
  // The present plan's beginning has become the lead-in of all others.
  void fix_lead_in(const Trajectory &lead_in, double snap_weight) {
    plan_.onward = plan_.motion.part(lead_in.duration(), kInfinity);
    plan_.onward_cost = plan_.cost - lead_in.cost(snap_weight);
  }

  // Set once refinement has run, even if an earlier plan stayed best.
  bool is_refined() const { return is_refined_; }
  void note_refined() { is_refined_ = true; }

  // A certified stop from a moving target; empty if none is known.
  const Trajectory &runout() const { return runout_; }
  void set_runout(Trajectory runout) {
    runout_ = std::move(runout);
    ++revision_;
  }

 private:
  Plan plan_;
  Trajectory runout_;
  double latest_arrival_ = kInfinity;
  bool is_refined_ = false;
  int revision_ = 0;
};

}  // namespace crane_core
