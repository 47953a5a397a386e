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
  bool is_supported = false;            // the plan has the load on something
  bool is_parked = true;                // no plan is about to need the drives
  std::array<DriveRange, 2> offsets{};  // of the rails, that the crane's steel has room for
};

class Tracker {
 public:
  // `crane` has the drives' true limits. Keeps a reference to the machine until the next rebase.
  // The slew must be continuous from one setpoint to the next.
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
  using Demands = std::array<DriveDemand, 3>;

  void keep_to_chart(const Machine &machine);
  double inertia_of(int drive) const;
  DriveDemand demand_on(int drive, const Setpoint &next, double force) const;
  Vec2 efforts_beside_plan(const Setpoint &next, const Vec2 &pull, const Vec3 &drift,
                           double seconds) const;
  void bind_to_hoist(int rail, Demands &demands, double seconds) const;
  Headroom rail_headroom(int rail, const Demands &demands, double seconds) const;
  SwayState sway_state(int rail, const DriveDemand &demand, double frequency) const;
  double rail_acceleration(int rail, const Demands &demands, double stiffness, bool is_parked,
                           double seconds);
  bool is_overpowered(int rail, const DriveDemand &demand, const Vec2 &lean,
                      double frequency) const;
  double hoist_acceleration(const DriveDemand &demand, double seconds) const;

  double reserve_;
  double carried_mass_;  // kg at the rope's top that the first drive moves beside its own inertia
  std::array<Servo, 3> servos_;
  Estimator estimator_;
  std::array<SwayLaw, 2> laws_;
  std::array<GustFollower, 2> gusts_;
};

}  // namespace crane_core
