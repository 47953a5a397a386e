#include "machine/slewing/ends.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <bit>

#include "machine/drive_space.hpp"
#include "machine/fixed_rope.hpp"
#include "machine/rope.hpp"
#include "maths/number_text.hpp"

namespace crane_core {
namespace {

int only_signal_of(const Machine &machine, Signal::Kind kind) {
  return std::countr_zero(machine.signals_of_kind(kind));
}

// Why the rope's top cannot be at that radius.
std::string radius_breach_text(const CraneSpec &crane, const Reach &reach, double radius) {
  const LoadChart::Span radii = radii_of(crane);
  const double mass = crane.payload.mass;
  if (radii.low <= radius && radius <= radii.high) {
    if (const double rated = crane.load_chart.rated_load(radius); rated < mass) {
      return text_of("is beyond the load chart: at a radius of ", radius, " m the rated load is ",
                     rated, " kg, but the payload has ", mass, " kg");
    }
    const double near = radius_at(crane, reach.range.low.y());
    LoadChart::Row weakest{radius, kInfinity};
    for (const LoadChart::Row &row : crane.load_chart.rows()) {
      if ((row.radius - near) * (row.radius - radius) < 0 && row.mass < weakest.mass) weakest = row;
    }
    if (weakest.mass < mass) {
      return text_of("is cut off by the load chart: on the way, at a radius of ", weakest.radius,
                     " m the rated load is ", weakest.mass, " kg, but the payload has ", mass,
                     " kg");
    }
  }
  if (!reach.is_boom()) return travel_breach_text(crane, kTrolley, radius, 0);
  const bool is_too_level = radius > radii.high && crane.drives[kLuff].lowest < least_luff(crane);
  return text_of("is out of reach: it needs the boom's tip at a radius of ", radius, " m, but ",
                 is_too_level ? "luff_range, kept 5 degrees above max_sway," : "luff_range",
                 " allows for ", radii.low, " to ", radii.high, " m");
}

}  // namespace

Vec3 step_within_sector(const Machine &machine, const Reach &reach, const FlatState &state) {
  Vec3 drives(machine.signals_at(motion_of(state)).data());
  drives.z() /= -std::sqrt(1 + reach.lean.squaredNorm());
  return reach.position_of(reach.range.clamp(drives)) - reach.position_of(drives);
}

// As on a gantry, but either drive may have to catch all of the swing.
Signals<double> peaks_in_sector(const Machine &machine, const Reach &reach,
                                const FlatState &start) {
  // A recovery gets its headroom as a factor on each signal, and the lean is a square.
  constexpr double kSquaredHeadroom = 1.25;
  const Signals<double> values = machine.signals_at(motion_of(start));
  const double second =
      std::clamp(values[kPosition + 1], reach.range.low.y(), reach.range.high.y());
  const double lift = machine.rest_pull().z();
  Vec3 swing = swing_of(machine, start);
  const double sideways = swing.head<2>().norm();
  if (fixed_rope_of(machine)) swing.z() = 0;
  const double grade = reach.lean.norm() + (reach.is_boom() ? 1 / std::tan(second) : 0);
  swing = {sideways, sideways, swing.z() + sideways * (sideways / (2 * lift) + grade)};
  const Vec3 catching =
      machine.swing_time(start.position()) * swing.cwiseQuotient(reach.levers_at(second));
  Signals<double> peaks = machine.limits().high;
  for (int drive = 0; drive < 3; ++drive) {
    double &speed = peaks[kSpeed + drive];
    speed = std::max(speed, std::abs(values[kSpeed + drive])) + catching[drive];
  }
  const int lean = only_signal_of(machine, Signal::Kind::kSway);
  const double slope = peak_pull_of(machine, start).norm() / lift;
  peaks[lean] = kSquaredHeadroom *
                std::max({peaks[lean], values[lean], square(slope) / reach.crane.max_slope});
  return peaks;
}

std::optional<std::string> objection_in_sector(const Machine &machine, const Reach &reach,
                                               const FlatState &state, SignalSet binding) {
  const CraneSpec &crane = machine.data_sheet();
  const Signals<double> values = machine.signals_at(motion_of(state));
  const SignalSet beyond = machine.limits().beyond(values, binding);
  if (beyond == 0) return std::nullopt;
  if (contains(beyond, only_signal_of(machine, Signal::Kind::kLift))) return slack_rope_text(state);
  if (contains(beyond, kPosition + 1)) {
    const Vec3 top = machine.sample_at(motion_of(state)).rope_top;
    return radius_breach_text(crane, reach, top.head<2>().norm());
  }
  const int signal = std::countr_zero(beyond);
  if (signal < kSpeed) return travel_breach_text(crane, signal, values[signal], 0);
  if (signal < kAcceleration) return speed_breach_text(crane, signal - kSpeed, values[signal]);
  return sway_breach_text(crane, std::sqrt(values[signal] * crane.max_slope));
}

// The drives' accelerations are affine in the snap. One that is too weak to hold a swinging load
// has to give way.
Vec3 coasting_snap_in_sector(const Machine &machine, const Reach &reach, const FlatState &state) {
  // At all of its force, a drive would leave refinement no room at this end.
  constexpr double kShareOfForce = 0.9;
  if (state.is_at_rest()) return Vec3::Zero();
  const auto signals_with = [&](const Eigen::Vector2d &snap) {
    return machine.signals_at(motion_of(state, {snap.x(), snap.y(), 0}));
  };
  const Signals<double> plain = signals_with(Eigen::Vector2d::Zero());
  const Eigen::Vector2d unforced(&plain[kAcceleration]);
  Eigen::Matrix2d by_snap;
  for (const int axis : {0, 1})
    by_snap.col(axis) =
        Eigen::Vector2d(&signals_with(Eigen::Vector2d::Unit(axis))[kAcceleration]) - unforced;
  const Eigen::Matrix2d inverse = by_snap.inverse();

  Eigen::Vector2d wanted = Eigen::Vector2d::Zero();
  const Signals<double> steady = signals_with(-inverse * unforced);
  for (int index = 0; index < 2 && !reach.is_boom(); ++index) {
    const Drive &drive = reach.crane.drives[index];
    const double carried =
        index == kSlew ? reach.crane.drives[kTrolley].mass * square(plain[kPosition + 1]) : 0;
    const double force = steady[kForce + index];
    const double most = kShareOfForce * drive.max_force;
    wanted[index] = std::clamp((std::clamp(force, -most, most) - force) / (drive.mass + carried),
                               -drive.max_acceleration, drive.max_acceleration);
  }
  const Eigen::Vector2d snap = inverse * (wanted - unforced);
  return {snap.x(), snap.y(), 0};
}

FlatState flat_state_in_sector(const Reach &reach, const CraneState &state,
                               double vertical_acceleration, double vertical_jerk) {
  Motion<double> drives{};
  for (const int drive : {0, 1})
    drives[drive] = {state.drive_position[drive], state.drive_speed[drive]};
  const Motion<double> top = reach.position_of(drives);
  return flat_state_under(reach.crane, {top[0][0], top[1][0], top[2][0]},
                          {top[0][1], top[1][1], top[2][1]}, state, vertical_acceleration,
                          vertical_jerk);
}

double least_time_in_sector(const Machine &machine, const Reach &reach, const FlatState &from,
                            const FlatState &to) {
  const Signals<double> first = machine.signals_at(motion_of(from));
  const Signals<double> last = machine.signals_at(motion_of(to));
  const auto time_for = [&](int index, double travel) {
    const Drive &drive = reach.crane.drives[index];
    return bang_bang_time(travel, first[kSpeed + index], last[kSpeed + index], drive.max_speed,
                          drive.max_acceleration);
  };
  const Vec3 step = coordinate_step(machine, Vec3(first.data()), Vec3(last.data()));
  double slewing = time_for(kSlew, step.x());
  if (reach.is_endless()) {
    // A slew that is running may get there sooner in another turn, and in any later one it needs at
    // least the time at top speed.
    slewing =
        std::min({slewing, time_for(kSlew, step.x() - kTurn), time_for(kSlew, step.x() + kTurn),
                  1.5 * kTurn / reach.crane.drives[kSlew].max_speed});
  }
  return std::max({slewing, time_for(kTrolley, step.y()), time_for(kHoist, step.z())});
}

}  // namespace crane_core
