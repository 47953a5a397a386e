// Keeps the load on a plan: readings in, drive commands out. Nothing here allocates.
#pragma once

#include <array>

#include "driver/feedback/estimator.hpp"
#include "driver/feedback/gust_follower.hpp"

namespace crane_core {

struct Command {
  Vec3 position;
  Vec3 speed;
  Vec3 force;
  Vec3 rope_top;
};

struct Situation {
  bool is_supported = false;  // the plan has the load on something
  bool is_parked = true;      // no plan is about to need the drives
};

class Tracker {
 public:
  // `crane` has the drives' true limits. Keeps a reference to the machine until the next rebase.
  Tracker(const CraneSpec &crane, double lag, const Machine &machine, const Setpoint &setpoint);
  Tracker(const Tracker &) = delete;
  Tracker &operator=(const Tracker &) = delete;

  // At the beginning of a frame.
  void observe(const Reading &reading) { estimator_.observe(reading); }
  // To its end, where the plan is at `next`, with that mean force on the way.
  void advance(const Setpoint &next, const Vec3 &force, const Situation &situation, double seconds);

  // The plan, the load or the air has changed at this instant. The crane itself does not jump.
  void rebase(const Machine &machine, const Setpoint &setpoint);
  // After a rebase for a load whose centre hangs lower by `drop`.
  void note_other_load(double drop);
  // What a caught load has taught it was wrong.
  void unlearn();

  const Estimator &estimator() const { return estimator_; }
  Command command() const;

 private:
  double inertia_of(int drive) const;
  SwayState sway_state(int rail, double planned_position) const;
  double rail_acceleration(int rail, const DriveDemand &demand, bool is_parked, double seconds);
  bool is_overpowered(int rail, const DriveDemand &demand) const;
  double hoist_acceleration(const DriveDemand &demand, double seconds) const;

  double reserve_;
  std::array<Servo, 3> servos_;
  Estimator estimator_;
  std::array<SwayLaw, 2> laws_;
  std::array<GustFollower, 2> gusts_;
};

}  // namespace crane_core
