#include "window/play/live_crane.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "bullet_sim/trapezoid_move.hpp"

namespace crane_demos {
namespace {

constexpr double kSwingsInHistory = 6;
constexpr double kReadingsInHistory = 400;

std::shared_ptr<const bullet::Motion> hanging_at(const crane_config &config,
                                                 const btVector3 &payload) {
  return std::make_shared<bullet::TrapezoidMove>(config, std::array{payload});
}

// The measured positions and speeds, with the accelerations of `planned`.
crane_sample state_of(const bullet::Rig &rig, crane_sample planned) {
  const crane_measurement now = rig.measure();
  const bullet::LoadPose pose = rig.pose();
  const btVector3 slope(std::tan(now.beta), std::tan(now.alpha), -1);
  const btVector3 turning(now.beta_rate * (1 + slope.x() * slope.x()),
                          now.alpha_rate * (1 + slope.y() * slope.y()), 0);
  const btVector3 along = slope.normalized();
  const double drop = pose.pivot.z() - pose.payload.z();
  const btVector3 drives = bullet::to_vector(now.drive_speed);
  const btVector3 velocity = drives * btVector3(1, 1, 0) + drives.z() * along +
                             drop * (turning - along * along.dot(turning));
  bullet::store(pose.pivot + now.drive_position[CRANE_HOIST] * along, planned.position);
  bullet::store(velocity, planned.velocity);
  bullet::store(bullet::to_vector(now.drive_position), planned.drive_position);
  bullet::store(drives, planned.drive_speed);
  return planned;
}

}  // namespace

double swing_period(const crane_config &config, double rope) {
  return 2 * std::numbers::pi * std::sqrt(rope / config.gravity);
}

btVector3 payload_half_size(const crane_config &config) {
  return bullet::to_vector(config.payload_size) / 2 + config.payload_radius * btVector3(1, 1, 1);
}

LiveCrane::LiveCrane(const crane_config &config, const btVector3 &payload, double time)
    : config_(config),
      rig_began_(time),
      rig_(config, {}, hanging_at(config, payload)->sample(0)),
      history_span_(kSwingsInHistory * swing_period(config, config.hoist_range[1])) {
  follow(hanging_at(config, payload), time);
}

double LiveCrane::tracking_error() const {
  return rig_.pose().payload.distance(schedule_.position(time()));
}

void LiveCrane::set_linked_rope(bool linked) {
  rebuild(state_of(rig_, schedule_.sample(time())), linked ? kRopeLinks : 1);
}

void LiveCrane::follow(std::shared_ptr<const bullet::Motion> motion, double begins) {
  schedule_.follow(std::move(motion), begins);
  steadying_ = false;
}

void LiveCrane::restart_on(std::shared_ptr<const bullet::Motion> motion) {
  rebuild(motion->sample(-1), rope_links_);
  schedule_ = {};
  follow(std::move(motion), time());
}

void LiveCrane::change_load(const crane_config &config, const btVector3 &payload) {
  config_ = config;
  restart_on(hanging_at(config, payload));
}

void LiveCrane::push(const btVector3 &velocity_change) {
  rig_.push(velocity_change);
  step();
  step();
}

void LiveCrane::run_until(double time) {
  while (this->time() + rig_.step_size() <= time) step();
  schedule_.forget_before(this->time() - rig_.step_size());
}

void LiveCrane::rebuild(const crane_sample &state, int rope_links) {
  const double now = time();
  rig_ = bullet::Rig(config_, {.drive = drive_, .rope_links = rope_links}, state);
  rig_began_ = now;
  rope_links_ = rope_links;
}

// The pivot follows the load, which damps its swing, and creeps back to its planned place.
btVector3 LiveCrane::steadying_speed() const {
  constexpr double kFollowing = 0.35;  // both in units of the swing's angular frequency
  constexpr double kReturning = 0.15;
  const crane_sample planned = schedule_.sample(time());
  const btVector3 drive_error =
      bullet::to_vector(rig_.measure().drive_position) - bullet::to_vector(planned.drive_position);
  const btVector3 load_error = rig_.pose().payload - bullet::to_vector(planned.position);
  const btVector3 swing = (load_error - drive_error) * btVector3(1, 1, 0);
  return std::sqrt(config_.gravity / planned.drive_position[CRANE_HOIST]) *
         (kFollowing * swing - kReturning * drive_error);
}

void LiveCrane::step() {
  const double step_size = rig_.step_size();
  // Forces alone would let the slightest leftover speed carry the crane away.
  const bool brakes = time() > schedule_.last().ends() + step_size;
  rig_.set_drive(brakes || steadying_ ? bullet::Drive::kVelocity : drive_);
  const double from = rig_began_ + rig_.command_window_start();
  crane_drive_command command =
      brakes ? crane::make<crane_drive_command>() : schedule_.mean_command(from, from + step_size);
  if (steadying_)
    bullet::store(bullet::to_vector(command.speed) + steadying_speed(), command.speed);
  rig_.step(command);

  if (!history_.empty() && time() < history_.back().time + history_span_ / kReadingsInHistory) {
    return;
  }
  history_.push_back({time(), rig_.pose().payload, rig_.drive_forces(), rig_.measure()});
  while (history_.front().time < time() - history_span_) history_.pop_front();
}

}  // namespace crane_demos
