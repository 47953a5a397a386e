#pragma once

#include <deque>
#include <optional>

#include "bullet_sim/adapter/vectors.hpp"
#include "bullet_sim/rig.hpp"
#include "crane_planner.hpp"

namespace crane_demos {

namespace bullet = crane::bullet;

// The crane at one moment, as read from Bullet.
struct Record {
  double time = 0;
  btVector3 payload{0, 0, 0};
  btVector3 forces{0, 0, 0};
  crane_measurement measured{};
};

// A rig that runs without end, and whose load, rope and wind can change meanwhile. Its drives get
// a command once a tick.
class LiveCrane {
 public:
  static constexpr int kRopeLinks = 5;
  static constexpr double kStep = 1 / bullet::RigOptions{}.rate;  // s
  static constexpr int kStepsPerTick = 4;                         // 60 ticks a second, as in a game
  static constexpr double kTick = kStepsPerTick * kStep;          // s

  // Its payload is in that state, and its slew within half a turn of that in `near`, if given.
  LiveCrane(const crane_config &config, const crane_state &start,
            const std::optional<btVector3> &near = {});

  [[nodiscard]] const crane_config &config() const { return config_; }
  [[nodiscard]] const bullet::Rig &rig() const { return rig_; }
  [[nodiscard]] const bullet::Geometry &geometry() const { return geometry_; }
  // Their positions.
  [[nodiscard]] btVector3 drives() const;
  [[nodiscard]] double time() const { return rig_began_ + rig_.time(); }

  // Oldest first, over the last history_span() seconds.
  [[nodiscard]] const std::deque<Record> &history() const { return history_; }
  [[nodiscard]] double history_span() const { return history_span_; }

  // A boom crane is always on velocity drive.
  [[nodiscard]] bullet::Drive drive() const {
    return geometry_.luffs() ? bullet::Drive::kVelocity : drive_;
  }
  void set_drive(bullet::Drive drive) { drive_ = drive; }
  [[nodiscard]] bool has_linked_rope() const { return rope_links_ > 1; }
  // Keeps the payload's position and speed. Throws std::invalid_argument if the rope is too short.
  void set_linked_rope(bool linked);
  // Along y, as a share of the payload's weight, on top of the config's wind.
  void set_extra_wind(double share) { extra_wind_ = share; }
  // Hangs the config's payload in place of this one, with its centre `drop` metres lower.
  void change_load(const crane_config &config, double drop);
  void push(const btVector3 &velocity_change) { rig_.push(velocity_change); }

  // The means over the tick that begins now. Without forces, the speeds count under either drive.
  void command(const btVector3 &speeds, const btVector3 &forces);
  void command(const btVector3 &speeds);
  void step();

 private:
  void rebuild(const crane_sample &state, int rope_links);
  void record();

  crane_config config_;
  bullet::Geometry geometry_;
  bullet::Drive drive_ = bullet::Drive::kForce;
  int rope_links_ = 1;
  double extra_wind_ = 0;
  double rig_began_ = 0;
  bullet::Rig rig_;

  bool is_on_forces_ = false;
  btVector3 speeds_{0, 0, 0};
  btVector3 forces_;
  btVector3 last_forces_;  // commanded for the step before

  btVector3 force_sum_{0, 0, 0};  // exerted in the steps since the last record
  int steps_summed_ = 0;
  double history_span_;
  std::deque<Record> history_;
};

// s; of a small swing on a rope of that length.
[[nodiscard]] double swing_period(const crane_config &config, double rope);

}  // namespace crane_demos
