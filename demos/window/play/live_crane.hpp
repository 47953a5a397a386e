#pragma once

#include <deque>
#include <memory>

#include "bullet_sim/rig.hpp"
#include "bullet_sim/schedule.hpp"

namespace crane_demos {

namespace bullet = crane::bullet;

// The crane at one moment, as read from Bullet.
struct Reading {
  double time = 0;
  btVector3 payload{0, 0, 0};
  btVector3 forces{0, 0, 0};
  crane_measurement measured{};
};

// A rig that runs without end. It follows its schedule open-loop, and stands on its brakes when
// that is over.
class LiveCrane {
 public:
  static constexpr int kRopeLinks = 5;

  // Hangs at rest at `payload`, with its clock at `time`.
  LiveCrane(const crane_config &config, const btVector3 &payload, double time = 0);

  [[nodiscard]] const crane_config &config() const { return config_; }
  [[nodiscard]] const bullet::Rig &rig() const { return rig_; }
  [[nodiscard]] const bullet::Schedule &schedule() const { return schedule_; }
  [[nodiscard]] double time() const { return rig_began_ + rig_.time(); }
  [[nodiscard]] bool is_moving() const { return time() < schedule_.last().ends(); }
  // m; from the payload to where the schedule has it.
  [[nodiscard]] double tracking_error() const;

  // Oldest first, over the last history_span() seconds.
  [[nodiscard]] const std::deque<Reading> &history() const { return history_; }
  [[nodiscard]] double history_span() const { return history_span_; }

  [[nodiscard]] bullet::Drive drive() const { return drive_; }
  void set_drive(bullet::Drive drive) { drive_ = drive; }
  [[nodiscard]] bool has_linked_rope() const { return rope_links_ > 1; }
  // Keeps the payload's position and speed. Throws std::invalid_argument if the rope is too short.
  void set_linked_rope(bool linked);

  void follow(std::shared_ptr<const bullet::Motion> motion, double begins);
  // Puts the crane into the state that the motion starts from, and follows it from now.
  void restart_on(std::shared_ptr<const bullet::Motion> motion);
  // Hangs another load at rest, with its centre at `payload`.
  void change_load(const crane_config &config, const btVector3 &payload);

  // Takes the two steps after which the push can be measured.
  void push(const btVector3 &velocity_change);
  // The last resort when no plan can be certified from the present state: until a new motion is
  // followed, feedback draws the load back onto the old one. It heeds no limit and no obstacle.
  void steady() { steadying_ = true; }
  [[nodiscard]] bool is_steadying() const { return steadying_; }
  // Takes every step that ends by `time`.
  void run_until(double time);

 private:
  void rebuild(const crane_sample &state, int rope_links);
  [[nodiscard]] btVector3 steadying_speed() const;
  void step();

  crane_config config_;
  bullet::Drive drive_ = bullet::Drive::kForce;
  int rope_links_ = 1;
  bool steadying_ = false;
  double rig_began_;
  bullet::Schedule schedule_;
  bullet::Rig rig_;
  double history_span_;
  std::deque<Reading> history_;
};

// s; of a small swing on a rope of that length.
[[nodiscard]] double swing_period(const crane_config &config, double rope);
// Half of the payload's size, its radius included.
[[nodiscard]] btVector3 payload_half_size(const crane_config &config);

}  // namespace crane_demos
