#include "manners.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "poses.hpp"

namespace crane_properties {
namespace {

constexpr int kGlances = 100;

// Where the drives would stand, were the load to rest at each place of the plan.
Poses resting_poses(const crane_config &crane, const Pieces &plan) {
  Poses poses;
  sample_densely(plan, kGlances, [&](double /*time*/, const Motion &motion) {
    append(crane, poses, pose_at(crane, at_rest(motion[0])));
  });
  return poses;
}

Point least_step(const crane_config &crane, const Poses &poses) {
  const Point &from = poses.front().drives;
  Point step = drive_step(crane, from, poses.back().drives);
  const Drive first = drives_of(crane)[0];
  // An end at the very end of the range may count as in either turn.
  const double end = from[0] + step[0], rounding = 1e-5;
  const double flown = poses.back().drives[0] - from[0];
  if (slews(crane) && !(end > first.lowest + rounding && end < first.highest - rounding)) {
    step[0] = std::abs(flown) <= kTurn + rounding ? flown : step[0];
  }
  return step;
}

// What wind leaves each drive of its steady acceleration, and drag of its speed.
struct Pace {
  Point speeds;
  Point accelerations;
};

Pace pace_of(crane_config crane, const Poses &poses) {
  const auto [low, high] = std::minmax(poses.front().drives[1], poses.back().drives[1]);
  double *second = crane.type == CRANE_TYPE_BOOM ? crane.luff_range : crane.trolley_range;
  second[0] = low;
  second[1] = high;
  const Drives drives = drives_of(crane);
  const Point levers = longest_levers(crane), pull = pull_of(crane);
  const double load = crane.payload_mass, wind = std::hypot(pull[0], pull[1]);
  const auto left_of = [](double all, double taken) { return std::max(0.1, 1 - taken / all); };
  const double lean = crane.gravity * std::tan(crane.max_sway);
  Pace pace{{}, steady_accelerations(crane)};
  for (int i = 0; i < 3; ++i) {
    const double weight = load * crane.gravity;
    const double push = i < 2 ? std::min(lean, drives[i].most_force / (load * levers[i]))
                              : std::min({weight / 2, drives[i].most_force - weight,
                                          weight - drives[i].least_force}) /
                                    load;
    const double left = left_of(push, i < 2 ? wind : std::abs(length_of(pull) - crane.gravity));
    pace.accelerations[i] *= left;
    pace.speeds[i] = std::min(drives[i].speed, left * push / (crane.payload_damping * levers[i]));
  }
  if (!slews(crane)) return pace;
  // The rope and the trolley must hold the load on its circle.
  const double inwards =
      std::min(lean * left_of(lean, wind), drives[1].most_force *
                                               left_of(drives[1].most_force, load * wind) /
                                               (crane.trolley_mass + load));
  pace.speeds[0] = std::min(pace.speeds[0], std::sqrt(inwards / levers[0]));
  return pace;
}

// With every drive going straight to its end: the time of the slowest, a period for the swing, and
// what smoothness is worth.
double time_on_line(const crane_config &crane, double snap_weight, const Poses &poses) {
  const Point step = least_step(crane, poses), levers = longest_levers(crane);
  const Pace pace = pace_of(crane, poses);
  double slowest = 0, way = 0;
  for (int i = 0; i < 3; ++i) {
    const double length = std::abs(step[i]), rate = pace.accelerations[i];
    const double peak = std::min(pace.speeds[i], std::sqrt(length * rate));
    if (peak > 0) slowest = std::max(slowest, length / peak + peak / rate);
    way += length * levers[i];
  }
  // One piece over that way has 100800 way^2 / time^7 of squared snap, so this time costs least.
  const double smoothest = std::pow(3.5 * snap_weight * 100800 * way * way, 1.0 / 8);
  return slowest + longest_period(crane) + smoothest;
}

}  // namespace

std::string needless_slewing(const crane_config &crane, const Pieces &plan) {
  // rad, for a swing's lead and for ways that are nearly as long.
  constexpr double kSpare = 0.1;
  if (!slews(crane)) return {};
  const Poses poses = resting_poses(crane, plan);
  const double needed = std::abs(least_step(crane, poses)[0]), slewed = poses.back().travel[2];
  if (slewed <= needed + kSpare) return {};
  return fmt::format("slews by {:.3g} rad where {:.3g} would do", slewed, needed);
}

std::string needless_reaching(const crane_config &crane, double snap_weight, const Pieces &plan) {
  // Of the radius. A load that flies a little inside or outside of its arc looks natural.
  constexpr double kSpare = 0.15;
  if (!slews(crane)) return {};
  const Poses poses = resting_poses(crane, plan);
  const auto radius = [&](const Pose &pose) { return radius_at(crane, pose.drives[1]); };
  const auto [inner, outer] = std::minmax({radius(poses.front()), radius(poses.back())});
  const auto [least, most] = std::ranges::minmax(poses, {}, radius);
  const double on_line = time_on_line(crane, snap_weight, poses);
  const bool has_gained = duration_of(plan) < on_line;
  const double stray = std::max(has_gained ? 0 : inner - radius(least), radius(most) - outer);
  if (stray <= kSpare * outer + crane.hoist_range[1] * std::tan(crane.max_sway)) return {};
  return fmt::format(
      "goes from radius {:.3g} m to {:.3g} m between ends at {:.3g} and {:.3g} m, and takes {:.4g} "
      "s where {:.4g} s would do",
      radius(least), radius(most), inner, outer, duration_of(plan), on_line);
}

std::string needless_time(const crane_config &crane, double snap_weight, const Pieces &plan) {
  // Drives share the sway limit, and a boom's luff lifts the load as well.
  constexpr double kMostRatio = 1.5;
  const Poses poses = resting_poses(crane, plan);
  const double enough = time_on_line(crane, snap_weight, poses);
  if (duration_of(plan) <= kMostRatio * enough) return {};
  return fmt::format("takes {:.4g} s, where {:.4g} s would do", duration_of(plan), enough);
}

}  // namespace crane_properties
