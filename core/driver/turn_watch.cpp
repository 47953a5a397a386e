#include "driver/turn_watch.hpp"

#include <algorithm>

#include "driver/stick_space.hpp"
#include "machine/drive_space.hpp"

namespace crane_core {

void TurnWatch::Angle::note(double angle, double weight) {
  const double change = turn_nearest(angle - mean, 0);
  mean += weight * change;
  variance = (1 - weight) * (variance + weight * square(change));
}

void TurnWatch::note(const Vec3 &stick, const Vec3 &load, double swing_times) {
  // rad from one frame to the next. More is no tremble but a new wish.
  constexpr double kJump = 0.2;
  // rad from the tangent, within which a new wish is taken to turn until it shows otherwise.
  constexpr double kTangential = 0.1;
  // In swing times. With less, a tremble would hide a slow slew; with more, a change of habit would
  // be noticed late.
  constexpr double kMemory = 4;
  // rad. Over less of an arc, a host's rounding would decide.
  constexpr double kLeastArc = 1e-4;
  // Of the variances. Nearer to 1, a restless thumb would flip the verdict to and fro.
  constexpr double kClearly = 2;
  if (stick.head<2>().isZero(0)) return;
  const std::array<double, 2> now = {bearing_of(stick), bearing_of(load)};
  for (size_t i = 0; i < now.size(); ++i) {
    if (std::abs(turn_nearest(now[i] - last_[i], 0)) > kJump) count_ = 0;
  }
  last_ = now;
  if (count_ == 0 && std::abs(std::cos(now[0] - now[1])) < kTangential) turns_ = true;
  const double weight = std::clamp(swing_times / kMemory, 1 / ++count_, 1.0);
  heading_.note(now[0], weight);
  bearing_.note(now[1], weight);
  difference_.note(now[0] - now[1], weight);
  if (bearing_.variance < square(kLeastArc)) return;
  if (kClearly * difference_.variance < heading_.variance) turns_ = true;
  if (kClearly * heading_.variance < difference_.variance) turns_ = false;
}

}  // namespace crane_core
