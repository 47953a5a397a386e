#include "window/play/direct_drive.hpp"

#include <algorithm>
#include <cmath>

#include "bullet_sim/trapezoid_move.hpp"
#include "window/play/reach.hpp"

namespace crane_demos {

DirectDrive::DirectDrive(const LiveCrane &crane)
    : geometry_(crane.geometry()),
      ranges_(working_ranges(crane.config())),
      max_speeds_(bullet::max_speeds(crane.config())),
      accelerations_(bullet::max_accelerations(crane.config())) {
  const crane_measurement now = crane.rig().measure();
  positions_ = bullet::to_vector(now.drive_position);
  speeds_ = bullet::to_vector(now.drive_speed);
}

btVector3 DirectDrive::tick(const btVector3 &velocity) {
  const btVector3 wanted = geometry_.speeds_for(positions_, velocity);
  for (int i = 0; i < 3; ++i) {
    const double change = accelerations_[i] * LiveCrane::kTick;
    // The speed at which one more tick, and the braking after it, just fit into the room left.
    const auto fastest = [&](double room) {
      return std::min(
          max_speeds_[i],
          std::sqrt(change * change + 2 * accelerations_[i] * std::max(room, 0.0)) - change);
    };
    const double allowed = std::clamp(wanted[i], -fastest(positions_[i] - ranges_.low[i]),
                                      fastest(ranges_.high[i] - positions_[i]));
    // A drive with no force to spare still has its brake.
    speeds_[i] = change > 0 ? std::clamp(allowed, speeds_[i] - change, speeds_[i] + change) : 0;
  }
  positions_ += LiveCrane::kTick * speeds_;
  return speeds_;
}

btVector3 DirectDrive::stopping_positions() const {
  DirectDrive future = *this;
  while (!future.is_at_rest()) future.tick({0, 0, 0});
  return future.positions_;
}

}  // namespace crane_demos
