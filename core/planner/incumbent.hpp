// The best answer so far. A search can end after any iteration, and this is then its result.
#pragma once

#include <algorithm>
#include <utility>

#include "planner/checking.hpp"
#include "planner/obstruction.hpp"

namespace crane_core {

// A trajectory that has passed `certify`.
struct Plan {
  Trajectory motion{};
  double cost = kInfinity;
  double score = kInfinity;  // the cost, and a surcharge for an escape; plans compete on this
  Verdict verdict{};
  bool has_continuous_forces = false;
  Exemptions exemptions{};  // of the problem that it was certified for
  Job job{};                // likewise

  // What follows the query's lead-in, as the search made it: without blends.
  Trajectory onward{};
  double onward_cost = kInfinity;

  bool exists() const { return !motion.empty(); }
  bool escapes() const { return verdict.clearance_holds_from > 0; }
};

class Incumbent {
 public:
  const Plan &plan() const { return plan_; }
  bool exists() const { return plan_.exists(); }
  // Counts the plans taken, so that what was worked out for one can be kept until the next.
  int revision() const { return revision_; }

  PlanRecord record() const {
    PlanRecord record{plan_.exemptions.easings, plan_.verdict.limits_hold_from, runout_};
    record.job = plan_.job;
    if (plan_.escapes()) {
      record.escape = plan_.exemptions.escape;
      record.escape->until = std::min(record.escape->until, plan_.verdict.clearance_holds_from);
    }
    return record;
  }

  // `mends_jumps`: the candidate's forces are continuous, and that is wanted.
  bool would_take(double score, double duration, bool mends_jumps) const {
    // What continuous forces may cost. At 1, a first plan whose forces jump could stay for good.
    constexpr double kWorthOfSmoothness = 1.05;
    const double factor = mends_jumps && !plan_.has_continuous_forces ? kWorthOfSmoothness : 1;
    return score < (1 - least_gain_) * factor * plan_.score && duration <= latest_arrival_;
  }
  // Only `submit` calls this, with a certificate in hand.
  void take(Plan plan) {
    plan_ = std::move(plan);
    least_gain_ = 0;
    ++revision_;
  }
  // The plan must be certified for the very same problem.
  void take_if_better(const Plan &plan) {
    if (would_take(plan.score, plan.motion.duration(), plan.has_continuous_forces)) take(plan);
  }
  // Takes all that a search for the very same problem has found.
  void adopt(const Incumbent &other) {
    const int revision = revision_;
    *this = other;
    revision_ = revision + 1;
  }
  // From now on, no plan may take longer than the present one. Leaving the clearance is worth time.
  void keep_arrival() {
    if (!plan_.escapes()) latest_arrival_ = plan_.motion.duration();
  }
  // The present plan's beginning has become the lead-in of all others.
  void fix_lead_in(const Trajectory &lead_in, double snap_weight) {
    plan_.onward = plan_.motion.part(lead_in.duration(), kInfinity);
    plan_.onward_cost = plan_.score - lead_in.cost(snap_weight);
  }

  // The crane is under way, so another route must be clearly better, or it could flip from side to
  // side.
  bool keeps_route() const { return keeps_route_; }
  void keep_route() { keeps_route_ = true; }
  // The next plan must gain this share of the score.
  void demand_gain(double share) { least_gain_ = share; }

  // Set once refinement has run, even if an earlier plan stayed best.
  bool is_refined() const { return is_refined_; }
  void note_refined() { is_refined_ = true; }

  // A certified stop from a moving target; empty if none is known.
  const Trajectory &runout() const { return runout_; }
  void set_runout(Trajectory runout) {
    runout_ = std::move(runout);
    ++revision_;
  }

  Obstruction obstruction;  // counts only while there is no plan

 private:
  Plan plan_;
  Trajectory runout_;
  double latest_arrival_ = kInfinity;
  double least_gain_ = 0;
  bool keeps_route_ = false;
  bool is_refined_ = false;
  int revision_ = 0;
};

}  // namespace crane_core
