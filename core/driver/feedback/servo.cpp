#include "driver/feedback/servo.hpp"

#include <algorithm>
#include <cmath>

namespace crane_core {
namespace {

// The greatest mean speed for this frame from which a drive can still halt within `room`, however
// long the next frames are.
double stopping_speed(double room, double braking, double seconds) {
  const double shed = braking * seconds / 2;
  return room <= shed * seconds ? room / seconds : std::sqrt(2 * braking * room) - shed;
}

}  // namespace

double Servo::commanded_position(const DriveMotion &planned) const {
  return std::clamp(led(planned) + led(offset_), drive_.lowest, drive_.highest);
}

double Servo::commanded_force(double more) const {
  return std::clamp(force_ + more, drive_.min_force, drive_.max_force);
}

DriveRange Servo::offset_range(const DriveDemand &demand) const {
  const double lowest = std::max(drive_.lowest, allowed_.lowest) - demand.to.position;
  const double highest = std::min(drive_.highest, allowed_.highest) - demand.to.position;
  return {std::clamp(demand.offsets.lowest, lowest, highest),
          std::clamp(demand.offsets.highest, lowest, highest)};
}

Headroom Servo::headroom(const DriveDemand &demand, double seconds) const {
  const auto left = [](double limit, double used) {
    return std::max(limit - used, kLeastHeadroom * limit);
  };
  const double speed = demand.to.speed;
  const double acceleration = (speed - demand.from.speed) / seconds;
  const double force = demand.force - demand.holding_force;
  const double up = left(drive_.max_force - demand.holding_force, force) / demand.inertia;
  const double down = -left(demand.holding_force - drive_.min_force, -force) / demand.inertia;
  return {-left(drive_.max_speed, -speed), left(drive_.max_speed, speed),
          std::max(-left(drive_.max_acceleration, -acceleration), std::min(up, down)),
          std::min(left(drive_.max_acceleration, acceleration), std::max(up, down)), lag_};
}

// A command that leads by the lag changes with the offset's jerk too.
double Servo::followable(const DriveDemand &demand, double wanted, double seconds) const {
  const double most = demand.most_acceleration * seconds;
  return std::clamp(wanted, (lag_ * acceleration_ - most) / (seconds + lag_),
                    (lag_ * acceleration_ + most) / (seconds + lag_));
}

// Here it has only what the plan leaves to brake with.
double Servo::within_offsets(double speed, const DriveDemand &demand, double seconds) const {
  // Of the headroom, which changes as the plan and the swing go on.
  constexpr double kCountedOn = 0.5;
  const Headroom room = headroom(demand, seconds);
  const double braking = kCountedOn * std::min({-room.least_acceleration, room.most_acceleration,
                                                demand.most_acceleration});
  const auto most = [&](double way) {
    return stopping_speed(std::max(way, 0.0), braking, seconds);
  };
  const double planned = (led(demand.to) - led(demand.from)) / seconds;
  return std::clamp(speed, planned - most(led(offset_) - demand.offsets.lowest),
                    planned + most(demand.offsets.highest - led(offset_)));
}

double Servo::within_limits(double speed, double before) const {
  speed = std::clamp(speed, before - most_change_, before + most_change_);
  return std::clamp(speed, -drive_.max_speed, drive_.max_speed);
}

void Servo::trim_speed(double more) {
  trimmed_speed_ = within_limits(speed_ + more, trimmed_speed_);
}

void Servo::advance(const DriveDemand &demand, double wanted, double seconds) {
  // The commanded speed is this, plus `leverage` times the offset's acceleration.
  const double coasting = (led(demand.to) - led(demand.from)) / seconds + offset_.speed;
  const double leverage = seconds + lag_;
  if (demand.most_acceleration < kInfinity) wanted = followable(demand, wanted, seconds);

  // Where limits contradict each other, as when a hard swing drags the drive, the later one holds.
  const double force =
      std::clamp(demand.force + demand.inertia * wanted, drive_.min_force, drive_.max_force);
  const double afforded = demand.is_overpowered || demand.inertia == 0
                              ? wanted
                              : (force - demand.force) / demand.inertia;
  double speed = coasting + leverage * afforded;
  if (demand.offsets.lowest > -kInfinity || demand.offsets.highest < kInfinity)
    speed = within_offsets(speed, demand, seconds);
  const double position = led(demand.from) + led(offset_);
  const double lowest = std::max(drive_.lowest, std::min(allowed_.lowest, position));
  const double highest = std::min(drive_.highest, std::max(allowed_.highest, position));
  speed = std::max(speed, -stopping_speed(position - lowest, braking_, seconds));
  speed = std::min(speed, stopping_speed(highest - position, braking_, seconds));
  most_change_ = drive_.max_acceleration * (seconds + seconds_) / 2;
  speed_ = within_limits(speed, speed_);
  acceleration_ = (speed_ - coasting) / leverage;
  offset_.speed += acceleration_ * seconds;
  offset_.position += offset_.speed * seconds;
  force_ = demand.force + demand.inertia * acceleration_;
  seconds_ = seconds;
}

}  // namespace crane_core
