// The best plan so far. Nothing gets in without a certificate.
#pragma once

#include <optional>
#include <utility>

#include "certification/crane_system.hpp"

namespace crane_core {

struct Plan {
  Trajectory motion;
  double cost = kInfinity;
  double limits_hold_from = 0;
  bool has_continuous_forces = false;

  bool exists() const { return !motion.empty(); }
};

class Incumbent {
 public:
  // Keeps a reference to the system. Without a target, plans must end at rest. With `smooth`, jumps
  // in force are blended away.
  Incumbent(const CraneSystem &system, FlatState start, std::optional<FlatState> target,
            double snap_weight, bool smooth)
      : system_(system),
        start_(std::move(start)),
        target_(std::move(target)),
        snap_weight_(snap_weight),
        smooth_(smooth) {}

  const Plan &plan() const { return plan_; }
  bool exists() const { return plan_.exists(); }
  // The plan, less its lead-in.
  const Trajectory &onward() const { return onward_; }
  double onward_cost() const { return plan_.cost - lead_in_.cost(snap_weight_); }

  // From now on, plans may be beyond the speed and sway limits at first.
  void allow_recovery() { recovering_ = true; }
  // From now on, offers continue this motion, and only it may be beyond those limits.
  void set_lead_in(Trajectory lead_in);
  // From now on, no offer may take longer than the present plan.
  void keep_arrival() { latest_arrival_ = plan_.motion.duration(); }

  enum class Verdict { kTaken, kNoBetter, kFaulty };
  Verdict offer(const Trajectory &onward);
  // Of the latest offer, in its own time.
  const std::optional<Fault> &last_fault() const { return last_fault_; }

 private:
  bool joins_its_ends(const Trajectory &whole) const;
  bool recovers_gently(const Trajectory &whole) const;
  Verdict consider(const Trajectory &whole, bool is_smooth);

  const CraneSystem &system_;
  FlatState start_;
  std::optional<FlatState> target_;
  double snap_weight_;
  bool smooth_;
  bool recovering_ = false;
  double latest_arrival_ = kInfinity;
  double latest_recovery_ = kInfinity;
  Trajectory lead_in_;
  Trajectory onward_;
  Plan plan_;
  std::optional<Fault> last_fault_;
};

}  // namespace crane_core
