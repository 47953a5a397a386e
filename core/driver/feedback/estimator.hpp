// What is known of the real crane, as offsets from the plan. Without readings that is what the
// model predicts, which departs from the plan only where a limit or a change of plan or air makes
// it.
#pragma once

#include <array>
#include <optional>

#include "driver/feedback/linkage.hpp"
#include "driver/feedback/rope_gauge.hpp"
#include "driver/feedback/servo.hpp"
#include "driver/feedback/slip_filter.hpp"
#include "driver/feedback/swing_observer.hpp"
#include "machine/machine.hpp"

namespace crane_core {

// The plan at one instant.
struct Setpoint {
  Motion<double> motion;
  CraneSample crane;
  Linkage linkage;

  Setpoint(const Machine &machine, const Motion<double> &planned);
  Vec3 top_velocity() const { return linkage.top_rate(crane.state.drive_speed); }
  Vec3 order(int order) const { return {motion[0][order], motion[1][order], motion[2][order]}; }
  DriveMotion drive(int index) const {
    return {crane.state.drive_position[index], crane.state.drive_speed[index]};
  }
};

struct Reading {
  Vec3 load;
  std::optional<Vec3> drives;
  double age = 0;
};

class Estimator {
 public:
  // Keeps references to the servos, and to the machine until the next rebase.
  Estimator(const std::array<Servo, 3> &servos, const Machine &machine, const Setpoint &setpoint);

  void observe(const Reading &reading);
  // The servos have moved on, and the rope's top was at that offset before.
  void predict(const Setpoint &next, const Vec2 &top_before, bool is_supported, double seconds);
  void rebase(const Machine &machine, const Setpoint &setpoint);
  void note_other_load();
  // What a caught load has taught it was wrong.
  void unlearn();

  // ---- The model

  const Machine &machine() const { return *machine_; }
  const Setpoint &setpoint() const { return setpoint_; }
  Pendulum pendulum() const;
  double frequency() const { return std::sqrt(pendulum().stiffness); }
  const SwingObserver &swing() const { return swing_; }
  const SlipFilter &slip() const { return slip_; }
  // Of the drives from the plan, in their own units.
  Vec3 offsets() const;
  Vec3 offset_rates() const;
  // Where the drives are.
  const Linkage &linkage() const { return linkage_; }
  // Of the rope's top from the plan: what the linkage makes of the offsets, plus the bend, by which
  // its curves add to that.
  Vec3 top_shift() const { return linkage_.top_rate(offsets()) + bend_; }
  Vec3 top_shift_rate() const { return linkage_.top_rate(offset_rates()) + bend_rate_; }
  const Vec3 &bend() const { return bend_; }
  const Vec3 &bend_rate() const { return bend_rate_; }
  // The shift's acceleration on the way to `next`, were the offsets to keep their rates.
  Vec3 drift(const Setpoint &next, double seconds) const;
  // The shift as the swing feels it.
  Vec2 top_offset() const;
  // m; how much more rope is out than planned, and how much lower that and a luff put the load.
  double sag() const { return offsets().z() + rope_.error(); }
  double droop() const { return sag() - top_shift().z(); }
  double droop_rate() const { return offset_rates().z() - top_shift_rate().z(); }
  // The disturbance without gusts, and from before the load was set down.
  const Vec2 &steady_disturbance() const { return steady_disturbance_; }

  // ---- What it means

  bool has_readings() const { return rope_.readings() > 0; }
  // It has had enough of them to go by.
  bool is_warm() const { return rope_.is_warm(); }
  double noise() const { return swing_.noise(); }
  double rope_error() const { return rope_.error(); }
  Vec3 unknown_wind() const;
  // Something holds the load: its rope has been slack, or has leant too far, for a while.
  bool is_caught() const;
  // It is on a support, and does not move.
  bool stands() const;
  // The start of a plan that goes on from where the load really is.
  FlatState state() const;

  // In metres. The load's distance from the plan, and the horizontal part of that.
  double error() const;
  double stray() const { return swing_.error().norm(); }
  // How far the load's motion beside the plan takes it in a swing time, and the rails' own.
  double unrest() const;
  double fidgeting() const { return top_shift_rate().head<2>().norm() / frequency(); }
  // How far a free swing from here would take it.
  double amplitude() const { return std::sqrt(square(error()) + square(unrest())); }

 private:
  void relink();
  bool is_plausible(const Vec3 &load_error, const Vec3 &drive_error, double age) const;
  void watch_stillness();
  bool is_held() const;

  const std::array<Servo, 3> &servos_;
  const Machine *machine_;
  double mass_;
  Setpoint setpoint_;
  bool is_supported_ = false;
  Linkage linkage_;
  Vec3 bend_ = Vec3::Zero();
  Vec3 bend_rate_ = Vec3::Zero();

  SwingObserver swing_;
  SlipFilter slip_;
  RopeGauge rope_;
  Vec2 steady_disturbance_ = Vec2::Zero();
  Vec2 still_at_ = Vec2::Zero();  // the load's error, which it has kept since
  double known_stall_ = 0;        // m of the hoist's slip that are left from the last time
  double false_stands_ = 0;       // on this support
  int dropped_ = 0;               // readings in a row

  // In swing times.
  double still_for_ = 0;
  double held_for_ = 0;
  double since_reading_ = 0;  // s
};

}  // namespace crane_core
