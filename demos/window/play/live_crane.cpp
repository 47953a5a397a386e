#include "window/play/live_crane.hpp"

#include <cmath>
#include <numbers>

namespace crane_demos {
namespace {

constexpr double kSwingsInHistory = 6;
constexpr double kRecordsInHistory = 400;

// The library works out the whole crane's state from the payload's.
crane_sample sample_of(const crane_config &config, const crane_state &state,
                       const std::optional<btVector3> &near) {
  auto piece = crane::make<crane_piece>();
  piece.duration = LiveCrane::kStep;
  for (int axis = 0; axis < 3; ++axis) {
    piece.coefficients[axis][0] = state.position[axis];
    piece.coefficients[axis][1] = state.velocity[axis];
    piece.coefficients[axis][2] = state.acceleration[axis] / 2;
    piece.coefficients[axis][3] = state.jerk[axis] / 6;
  }
  crane_sample sample = crane::Trajectory(config, {piece}).sample(0);
  const btVector3 drives = bullet::to_vector(sample.drive_position);
  bullet::store(bullet::Geometry(config).nearest_turn(drives, near.value_or(drives)),
                sample.drive_position);
  return sample;
}

// The measured positions, speeds and forces.
crane_sample state_of(const bullet::Geometry &geometry, const bullet::Rig &rig) {
  const crane_measurement now = rig.measure();
  const bullet::LoadPose pose = rig.pose();
  const btVector3 slope(std::tan(now.beta), std::tan(now.alpha), -1);
  const btVector3 turning(now.beta_rate * (1 + slope.x() * slope.x()),
                          now.alpha_rate * (1 + slope.y() * slope.y()), 0);
  const btVector3 along = slope.normalized();
  const double drop = pose.pivot.z() - pose.payload.z();
  const btVector3 drives = bullet::to_vector(now.drive_speed);
  const btVector3 velocity =
      geometry.pivot_velocity(bullet::to_vector(now.drive_position), drives) + drives.z() * along +
      drop * (turning - along * along.dot(turning));
  auto state = crane::make<crane_sample>();
  bullet::store(pose.pivot + now.drive_position[CRANE_HOIST] * along, state.position);
  bullet::store(velocity, state.velocity);
  bullet::store(bullet::to_vector(now.drive_position), state.drive_position);
  bullet::store(drives, state.drive_speed);
  bullet::store(rig.drive_forces(), state.drive_force);
  return state;
}

}  // namespace

double swing_period(const crane_config &config, double rope) {
  return 2 * std::numbers::pi * std::sqrt(rope / config.gravity);
}

LiveCrane::LiveCrane(const crane_config &config, const crane_state &start,
                     const std::optional<btVector3> &near)
    : config_(config),
      geometry_(config),
      rig_(config, {drive()}, sample_of(config, start, near)),
      forces_(rig_.drive_forces()),
      last_forces_(forces_),
      history_span_(kSwingsInHistory * swing_period(config, config.hoist_range[1])) {}

btVector3 LiveCrane::drives() const {
  const crane_measurement now = rig_.measure();
  return bullet::to_vector(now.drive_position);
}

void LiveCrane::set_linked_rope(bool linked) {
  rebuild(state_of(geometry_, rig_), linked ? kRopeLinks : 1);
}

void LiveCrane::change_load(const crane_config &config, double drop) {
  const bullet::LoadPose pose = rig_.pose();
  crane_sample state = state_of(geometry_, rig_);
  bullet::store(pose.payload + drop * (pose.payload - pose.pivot).normalized(), state.position);
  last_forces_ *= config.payload_mass / config_.payload_mass;
  config_ = config;
  geometry_ = bullet::Geometry(config);
  rebuild(state, rope_links_);
}

void LiveCrane::command(const btVector3 &speeds, const btVector3 &forces) {
  command(speeds);
  forces_ = forces;
  // Brakes hold a crane that is to stand, or the slightest leftover speed would carry it away.
  is_on_forces_ = drive() == bullet::Drive::kForce && !speeds.fuzzyZero();
}

void LiveCrane::command(const btVector3 &speeds) {
  speeds_ = speeds;
  is_on_forces_ = false;
}

void LiveCrane::step() {
  auto now = crane::make<crane_drive_command>();
  bullet::store(speeds_, now.speed);
  // Bullet's speeds lie half a step from its positions, so a step's force is centred on its start.
  bullet::store((last_forces_ + forces_) / 2, now.force);
  last_forces_ = forces_;
  const double weight = config_.payload_mass * config_.gravity;
  rig_.set_wind(bullet::to_vector(config_.wind_force) + btVector3(0, extra_wind_ * weight, 0));
  rig_.set_drive(is_on_forces_ ? bullet::Drive::kForce : bullet::Drive::kVelocity);
  rig_.step(now);
  record();
}

void LiveCrane::rebuild(const crane_sample &state, int rope_links) {
  const double now = time();
  rig_ = bullet::Rig(config_, {.drive = drive(), .rope_links = rope_links}, state);
  rig_began_ = now;
  rope_links_ = rope_links;
}

// Forces are averaged over whole ticks, since a motor makes a tick's change of speed in one step.
void LiveCrane::record() {
  force_sum_ += rig_.drive_forces();
  if (++steps_summed_ % kStepsPerTick != 0) return;
  if (steps_summed_ * kStep < history_span_ / kRecordsInHistory) return;
  history_.push_back({time(), rig_.pose().payload, force_sum_ / steps_summed_, rig_.measure()});
  force_sum_.setZero();
  steps_summed_ = 0;
  while (history_.front().time < time() - history_span_) history_.pop_front();
}

}  // namespace crane_demos
