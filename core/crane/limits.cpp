#include "crane/limits.hpp"

#include <algorithm>

namespace crane_core {

Limits::Limits(const Crane &crane) : low(), high(), inverse_scale() {
  constexpr double kRounding = 1e-9;
  const auto set = [&](int signal, double lowest, double highest, double scale) {
    low[signal] = lowest - kRounding * scale;
    high[signal] = highest + kRounding * scale;
    inverse_scale[signal] = 1 / scale;
  };
  const Vec3 steady = crane.steady_acceleration();
  for (int axis = 0; axis < 3; ++axis) {
    const Drive &drive = crane.drives[axis];
    // No polynomial keeps a leaning rope's length exactly, so a fixed one gets a little play.
    const double play = axis == kHoist && drive.lowest == drive.highest ? 4e-7 * drive.highest : 0;
    set(kPosition + axis, drive.lowest - play, drive.highest + play,
        crane.length_tolerance() / kRounding);
    set(kSpeed + axis, -drive.max_speed, drive.max_speed, drive.max_speed);
    set(kAcceleration + axis, -drive.max_acceleration, drive.max_acceleration,
        std::min(drive.max_acceleration, crane.gravity));
    const double mass = drive.mass + crane.payload.mass;
    const double half_span = (drive.max_force - drive.min_force) / 2;
    set(kForce + axis, drive.min_force, drive.max_force,
        half_span < kInfinity ? half_span : mass * steady[axis]);
  }
  for (int axis = 0; axis < 2; ++axis) {
    set(kSlope + axis, -crane.max_slope, crane.max_slope, crane.max_slope);
  }
  // The map divides by the lift, so taut means a little above zero.
  set(kLift, 0.01 * crane.gravity, kInfinity, crane.gravity);
}

Limits Limits::only(SignalSet signals) const {
  Limits result = *this;
  for (int signal = 0; signal < kSignalCount; ++signal) {
    if (contains(signals, signal)) continue;
    result.low[signal] = -kInfinity;
    result.high[signal] = kInfinity;
  }
  return result;
}

int Limits::first_beyond(const Signals<double> &values) const {
  if (!(excess(kLift, values[kLift]) <= 0)) return kLift;
  int signal = 0;
  while (signal < kSignalCount && excess(signal, values[signal]) <= 0) ++signal;
  return signal;
}

}  // namespace crane_core
