#include "driver/stick_limits.hpp"

#include <algorithm>

#include "certification/screen.hpp"
#include "machine/drive_axes.hpp"
#include "machine/fixed_rope.hpp"
#include "trajectory/mapping.hpp"

namespace crane_core {
namespace {

// Of top speed. Any nearer, the drives would have no room to steer the load.
constexpr double kFullStick = 0.97;

FlatState steady_in_frame(const StickSpace &space, const Vec3 &position, const Vec3 &velocity) {
  return space.to_frame(FlatState{{position, velocity, Vec3::Zero(), Vec3::Zero()}});
}

Vec3 drive_rates(const Machine &machine, const StickSpace &space, const Vec3 &position,
                 const Vec3 &velocity) {
  return state_to_drive_space(machine, steady_in_frame(space, position, velocity)).velocity();
}

// The drive that a load cannot rest there for; the second before the others, since they mean
// nothing beyond its reach.
std::optional<int> drive_beyond_range(const Machine &machine, const Vec3 &position) {
  const Vec3 coordinates = machine.to_drive_space(position);
  const Vec3 beyond = coordinates - machine.ratings().drive_range.clamp(coordinates);
  for (const int drive : {kTrolley, kSlew, kHoist}) {
    if (drive == kHoist && fixed_rope_of(machine)) break;
    if (beyond[drive] == 0) continue;
    if (!(std::abs(beyond[drive]) * levers_at(machine, position)[drive] <= machine.slop())) {
      return drive;
    }
  }
  return std::nullopt;
}

// 1 if a load there has that drive nearer to the high end of its range, and -1 if not.
double nearer_end(const Machine &machine, const Vec3 &position, int drive) {
  const Box &range = machine.ratings().drive_range;
  return 2 * machine.to_drive_space(position)[drive] > range.low[drive] + range.high[drive] ? 1
                                                                                            : -1;
}

Vec3 within_speeds_at(const Machine &machine, const StickSpace &space, const Vec3 &position,
                      const Vec3 &velocity) {
  // What a steady velocity may take of each drive's acceleration, as on a straight line past the
  // mast, and of the sway limit. The rest is for braking.
  constexpr double kSteadyShare = 0.5;
  constexpr double kLeaningShare = 0.85;
  Vec3 level(velocity.x(), velocity.y(), 0);
  const FlatState steady = steady_in_frame(space, position, level);
  const FlatState own = state_to_drive_space(machine, steady);
  const DriveRates rates = machine.rates_at(steady.position());
  Vec3 speeding = own.velocity().cwiseAbs().cwiseQuotient(kFullStick * rates.speed);
  const Vec3 bending = own.acceleration().cwiseAbs().cwiseQuotient(rates.acceleration);
  const bool is_rope_fixed = fixed_rope_of(machine).has_value();
  if (is_rope_fixed) speeding.z() = 0;
  const double excess =
      std::max({1.0, speeding.maxCoeff(), std::sqrt(bending.head<2>().maxCoeff() / kSteadyShare),
                std::sqrt(steady.acceleration().norm() / (kLeaningShare * spare_pull(machine)))});
  level /= excess;
  // Level luffing has the first call on the hoist.
  const double levelling = own.velocity().z() / excess;
  const double hoisting = kFullStick * rates.speed.z();
  level.z() = std::clamp(velocity.z(), -hoisting - levelling, hoisting - levelling);
  if (machine.ratings().drive_range.size().z() == 0) level.z() = -levelling;
  return level;
}

}  // namespace

Vec3 within_top_speed(const Machine &machine, const StickSpace &space, const Vec3 &position,
                      Vec3 velocity) {
  // In swing times: how late a load follows a stick, and then some. With less, a load would be too
  // fast for the slew as it passes the mast; with more, it would slow down needlessly early.
  constexpr double kLookAheadOfStick = 6;
  constexpr int kLooks = 8;
  if (!machine.ratings().is_curved) {
    const Vec3 most = kFullStick * machine.top_speed();
    velocity = (machine.workspace().size().array() > 0).select(velocity, 0);
    // The rails slow down together, so that the load keeps to the stick's direction.
    velocity.head<2>() /=
        std::max(1.0, velocity.cwiseQuotient(most).head<2>().cwiseAbs().maxCoeff());
    const double hoisting = kFullStick * machine.ratings().drives[kHoist].top_speed;
    velocity.z() = std::clamp(velocity.z(), -hoisting, hoisting);
    return velocity;
  }
  for (const int drive : {kSlew, kTrolley}) {
    if (space.is_round() && machine.ratings().drives[drive].travel == 0) velocity[drive] = 0;
  }
  velocity = within_speeds_at(machine, space, position, velocity);
  const double time = kLookAheadOfStick * machine.swing_time(space.to_frame(position)) +
                      time_to_gain(machine, space, position, velocity);
  Vec3 ahead = position;
  for (int look = 0; look < kLooks; ++look) {
    ahead.head<2>() += time / kLooks * velocity.head<2>();
    if (drive_beyond_range(machine, space.to_frame(ahead)) == kTrolley) break;
    velocity = within_speeds_at(machine, space, ahead, velocity);
  }
  return velocity;
}

double time_to_gain(const Machine &machine, const StickSpace &space, const Vec3 &position,
                    const Vec3 &change, double share) {
  const FlatState moving = steady_in_frame(space, position, change);
  const Vec3 most = share * machine.rates_at(moving.position()).acceleration;
  const double time =
      state_to_drive_space(machine, moving).velocity().cwiseAbs().cwiseQuotient(most).maxCoeff();
  if (!machine.ratings().is_curved) return time;
  return std::max(time, moving.velocity().head<2>().norm() / (share * spare_pull(machine)));
}

std::optional<EndStop> first_end_stop(const Machine &machine, const StickSpace &space,
                                      const Trajectory &path) {
  // What slips between samples only grazes an end, and step_from_end_stops mends that.
  constexpr int kSamples = 32;
  constexpr int kHalvings = 16;
  const auto drive_at = [&](double time) {
    return drive_beyond_range(machine, space.to_frame(path.position(time)));
  };
  double inside = 0;
  double outside = 0;
  std::optional<int> drive;
  for (int i = 1; i <= kSamples && !drive; ++i) {
    inside = outside;
    outside = path.duration() * i / kSamples;
    drive = drive_at(outside);
  }
  if (!drive) return std::nullopt;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (inside + outside) / 2;
    const std::optional<int> found = drive_at(middle);
    (found ? outside : inside) = middle;
    if (found) drive = found;
  }
  EndStop stop{path.position(inside), *drive, {}};
  const Vec3 there = space.to_frame(stop.position);
  const double scale = nearer_end(machine, there, *drive) * levers_at(machine, there)[*drive];
  for (int axis = 0; axis < 3; ++axis) {
    stop.outward[axis] =
        scale * drive_rates(machine, space, stop.position, Vec3::Unit(axis))[*drive];
  }
  return stop;
}

Vec3 step_from_end_stops(const Machine &machine, const StickSpace &space, const Trajectory &path) {
  Vec3 beyond = Vec3::Zero();
  const Trajectory motion = space.to_frame(path);
  for (const Piece &piece : motion.pieces()) {
    const Signals<double> peaks = sampled_excess(machine, piece);
    for (int drive = 0; drive < 3; ++drive) {
      const double excess = peaks[drive] * machine.signals()[drive].scale;
      if (!(excess > std::abs(beyond[drive]))) continue;
      beyond[drive] = excess * nearer_end(machine, piece.position(piece.duration), drive);
    }
  }
  if (fixed_rope_of(machine)) beyond.z() = 0;
  if (beyond.isZero(0)) return beyond;
  FlatState back = FlatState::at_rest(machine.to_drive_space(space.to_frame(path.position(0))));
  back.orders[1] = -beyond;
  return state_in(space.from_frame(machine.motion_from_drive_space(motion_of(back)))).velocity();
}

}  // namespace crane_core
