#include "search/leg.hpp"
#include "machine/drive_space.hpp"

#include <algorithm>
#include <cmath>

#include "certification/job_proof.hpp"
#include "machine/fixed_rope.hpp"
#include "refinement/rope_projection.hpp"

namespace crane_core {
namespace {

// Shares of top speed and of steady acceleration. The drives lead the payload and peak a little
// higher, so at 1 the first attempt would fail; lower shares make every leg slower.
constexpr double kSpeedShare = 0.99;
constexpr double kAccelerationShare = 0.97;
// In swing times. A drive leads the payload by its snap, and on shorter ramps that lead overshoots.
constexpr double kFullRamp = 3;
// Likewise; it keeps the snap of a purely vertical leg finite.
constexpr double kShortestRamp = 0.01;
// Tries, each slower than the last. Fewer give up on tight passages; a blocked line uses them all.
constexpr int kLegAttempts = 14;
// Shares for each try so far. Smaller ones need more tries, and larger ones leave a leg too slow.
constexpr double kRampSlowing = 0.1;
constexpr double kSpeedLoss = 0.02;
// The step of the search for the cheapest ramp. The cost is flat there, so a finer one gains
// little.
constexpr double kRampGrowth = 1.2;

// Acceleration rises for `ramp`, holds for `hold` and falls for `ramp`; braking mirrors that.
// Speed and acceleration are in leg lengths.
struct Profile {
  double acceleration;
  double ramp;
  double hold;
  double cruise;
};

Profile profile_of(double top_speed, double top_acceleration, double ramp) {
  // Speeding up and braking together cover speed * (speed / acceleration + ramp).
  const double reachable =
      top_acceleration / 2 * (std::sqrt(square(ramp) + 4 / top_acceleration) - ramp);
  const double speed = std::min({top_speed, reachable, 1 / (2 * ramp)});
  const double acceleration = std::min(top_acceleration, speed / ramp);
  return {acceleration, ramp, speed / acceleration - ramp, 1 / speed - speed / acceleration - ramp};
}

double cost_of(const Profile &profile, double effort_weight) {
  // The integral of squared snap over a ramp of unit height and length.
  constexpr double kRampEffort = 120.0 / 7;
  return 4 * profile.ramp + 2 * profile.hold + profile.cruise +
         effort_weight * 4 * kRampEffort * square(profile.acceleration) /
             (profile.ramp * square(profile.ramp));
}

Trajectory leg_of(const Vec3 &from, const Vec3 &step, const Profile &profile) {
  Trajectory leg;
  leg.reserve(kMostPiecesInLeg);
  double share = 0;
  double speed = 0;
  // Acceleration goes from `first` to `last` along a quintic smoothstep.
  const auto add = [&](double duration, double first, double last) {
    if (duration <= 1e-12 * profile.ramp) return;  // this phase exists only by rounding
    const double a = first * profile.acceleration;
    const double rise = (last - first) * profile.acceleration / (duration * square(duration));
    const Polynomial<kPieceSize> progress = {
        share, speed, a / 2, 0, 0, rise / 2, -rise / (2 * duration), rise / (7 * square(duration))};
    Piece piece{duration, {}};
    for (int axis = 0; axis < 3; ++axis) {
      for (int i = 0; i < kPieceSize; ++i) piece.axes[axis][i] = step[axis] * progress[i];
      piece.axes[axis][0] += from[axis];
    }
    leg.append(piece);
    share = evaluate(progress, duration);
    speed += (first + last) / 2 * profile.acceleration * duration;
  };
  for (const double sign : {1.0, -1.0}) {
    add(profile.ramp, 0, sign);
    add(profile.hold, sign, sign);
    add(profile.ramp, sign, 0);
    if (sign > 0) add(profile.cruise, 0, 0);
  }
  return leg;
}

// How far the load would get in its fastest direction, were the line not bent.
Vec3 way_of(const Machine &machine, const Vec3 &from, const Vec3 &to, const Vec3 &step) {
  if (!machine.ratings().is_curved) return step;
  const auto way_at = [&](const Vec3 &end) {
    FlatState state = FlatState::at_rest(machine.to_drive_space(end));
    state.orders[1] = step;
    return Vec3(state_from_drive_space(machine, state).velocity());
  };
  return std::max(way_at(from), way_at(to),
                  [](const Vec3 &a, const Vec3 &b) { return a.squaredNorm() < b.squaredNorm(); });
}

// m/s. Drag leans the rope throughout a cruise, which lengthens it: by slope * (slope / 2 + lean)
// of itself. A short hoist range allows little of that, unless the load rises as on a fixed rope.
double most_speed_on_rope(const Machine &machine) {
  // The rest is left for speeding up and braking.
  constexpr double kShareOfSlope = 0.5;
  if (machine.air().damping == 0 || fixed_rope_of(machine)) return kInfinity;
  double play = kInfinity;  // share of the length, to either side
  for (const Signal &signal : machine.signals()) {
    if (signal.kind != Signal::Kind::kTravel || signal.drive != 2) continue;
    play = (signal.high - signal.low) / (2 * signal.high);
  }
  const double lean = machine.lean().norm();
  const double slope = std::sqrt(square(lean) + 2 * play) - lean;
  return kShareOfSlope * slope * machine.rest_pull().z() / std::abs(machine.air().damping);
}

// On a fixed rope the leg is a sketch, which this projects. In wind the load may then dip.
bool is_certified(const Problem &problem, Trajectory &leg, ProofCache *cache) {
  const auto is_valid = [&] {
    return std::ranges::all_of(
        leg.pieces(), [&](const Piece &piece) { return is_piece_valid(problem, piece, cache); });
  };
  if (!is_valid()) return false;
  if (!fixed_rope_of(problem.machine())) return true;
  const Job height{.travel_height = problem.job().travel_height,
                   .tolerance = problem.job().tolerance};
  const bool was_high = !find_job_fault(height, leg, false);
  return project_onto_rope(problem, leg, SketchEnd::kKept) && is_valid() &&
         !(was_high && find_job_fault(height, leg, false));
}

}  // namespace

std::optional<Trajectory> certified_leg(const Problem &problem, const Vec3 &from, const Vec3 &to,
                                        ProofCache *cache) {
  if (from == to) return Trajectory();
  const Machine &machine = problem.machine();
  const Vec3 first = machine.to_drive_space(from);
  const Vec3 step = drive_step(machine, from, to);
  const DriveRates rates = rates_between(machine, from, to);
  const Vec3 distance = step.cwiseAbs();
  const Vec3 inertia = distance.cwiseQuotient(rates.acceleration);
  const Vec3 way = way_of(machine, from, to, step);
  const double top_speed = std::min(kSpeedShare / distance.cwiseQuotient(rates.speed).maxCoeff(),
                                    most_speed_on_rope(machine) / way.head<2>().norm());
  const double top_acceleration = kAccelerationShare / inertia.maxCoeff();
  const double effort_weight = problem.snap_weight() / 2 * way.squaredNorm();

  // A leg that is short sideways has force to spare for quicker ramps: a drive
  // accelerates by swing^2 times the snap, which grows as distance / ramp^4.
  const double swing = std::max(machine.swing_time(from), machine.swing_time(to));
  const double sideways = inertia.head<2>().maxCoeff();
  const double quickest = std::min(kFullRamp * swing, 1.5 * std::sqrt(swing * std::sqrt(sideways)));
  Profile profile =
      profile_of(top_speed, top_acceleration, std::max(quickest, kShortestRamp * swing));
  // Longer ramps, for as long as they save more snap than they cost time.
  while (true) {
    const Profile gentler = profile_of(top_speed, top_acceleration, kRampGrowth * profile.ramp);
    if (!(cost_of(gentler, effort_weight) < cost_of(profile, effort_weight))) break;
    profile = gentler;
  }

  // Near a wall or the end of a drive's travel only the lean is too much, and that needs no lower
  // speed.
  for (int attempt = 1; attempt <= kLegAttempts; ++attempt) {
    Trajectory leg = from_drive_space(machine, leg_of(first, step, profile));
    if (is_certified(problem, leg, cache)) return leg;
    const double slowing = 1 + kRampSlowing * attempt;
    profile = profile_of(top_speed * (1 - kSpeedLoss * attempt),
                         profile.acceleration / square(slowing), profile.ramp * slowing);
  }
  return std::nullopt;
}

}  // namespace crane_core
