#include "search/braking.hpp"

#include <algorithm>

#include "certification/certify.hpp"
#include "certification/screen.hpp"
#include "machine/fixed_rope.hpp"
#include "steering/speed_change.hpp"
#include "trajectory/superposition.hpp"

namespace crane_core {
namespace {

constexpr int kUp = 2;
// In swing times: the ramps that are tried, each this much longer than the last. Finer steps take
// longer, and coarser ones make a stop longer or skip the few that fit.
constexpr double kQuickestRamp = 0.3;
constexpr double kSlowestRamp = 25;
constexpr double kRampStep = 1.25;
// Of the steady acceleration. At 1, the other axes' share of the rope's lean would pass the limit.
constexpr double kBrakingShare = 0.96;

// One axis of the motion, measured from where it begins.
Trajectory axis_of(const Trajectory &motion, int axis) {
  Trajectory alone;
  for (const Piece &piece : motion.pieces()) {
    Piece part{piece.duration, {}};
    part.axes[axis] = piece.axes[axis];
    part.axes[axis][0] -= motion.pieces()[0].axes[axis][0];
    alone.append(part);
  }
  return alone;
}

// The motion, moved by `lean` for each metre that it is above `height`. In wind the axes are braked
// upright, since hoisting along the leaning rope is what leaves the rails at rest.
Trajectory sheared(Trajectory motion, const Vec3 &lean, double height) {
  if (lean.isZero(0)) return motion;
  Trajectory result;
  for (Piece piece : motion.pieces()) {
    for (int power = 0; power < kPieceSize; ++power) {
      const double rise = piece.axes[kUp][power] - (power == 0 ? height : 0);
      for (const int axis : {0, 1}) piece.axes[axis][power] += lean[axis] * rise;
    }
    result.append(piece);
  }
  return result;
}

// Picks the cheapest of the moves of one axis that keep its limits.
class AxisBrake {
 public:
  // `others` is the payload's motion but for this axis, which stays where it begins.
  AxisBrake(const Problem &problem, const Trajectory &others, int axis,
            const Signals<double> &leeway, bool only_hoists)
      : problem_(problem),
        machine_(problem.machine()),
        others_(others),
        axis_(axis),
        leeway_(leeway),
        swing_time_(machine_.swing_time(others.position(0))) {
    // Each rail leans the rope, so the hoist can only be judged without them or with both.
    for (size_t i = 0; i < machine_.signals().size(); ++i) {
      if ((machine_.signals()[i].drive == kUp) == (axis == kUp)) judged_ |= 1U << i;
    }
    // On a fixed rope, the height of a swinging load is not the hoist's doing.
    if (const auto rope = fixed_rope_of(machine_); rope && !only_hoists) judged_ &= ~rope->hoist;
  }

  void try_changes(const SpeedChange &change) {
    const double most =
        kBrakingShare * braking_rate(machine_, axis_, change.velocity - change.from[1]);
    const double least_time = std::abs(change.velocity - change.from[1]) / most;
    for (double ramp = kQuickestRamp * swing_time_;
         2 * ramp < cost_ && ramp < kSlowestRamp * swing_time_; ramp *= kRampStep) {
      if (2 * ramp > least_time) consider(change.at_once(2 * ramp));
      consider(change.trapezoid(ramp, most));
    }
  }

  void try_travelling(const FlatState &from, double distance) {
    FlatState start;
    for (int order = 1; order < 4; ++order) start.orders[order][axis_] = from.orders[order][axis_];
    const FlatState end = FlatState::at_rest(distance * Vec3::Unit(axis_));
    const double least_time =
        std::max(kQuickestRamp * swing_time_, distance / machine_.top_speed()[axis_]);
    for (double time = least_time; time < std::min(cost_, kSlowestRamp * least_time);
         time *= kRampStep) {
      consider(Trajectory(Piece::between(start, end, time)));
    }
  }

  void consider(const Trajectory &move) {
    const double cost = move.cost(problem_.snap_weight());
    if (!(cost < cost_) || !fits(move)) return;
    best_ = move;
    cost_ = cost;
  }

  // Empty if none fits.
  const Trajectory &best() const { return best_; }

 private:
  bool fits(const Trajectory &move) const {
    const Trajectory whole =
        sheared(superposed(others_, move), machine_.lean(), others_.position(0).z());
    for (size_t i = 0; i < whole.pieces().size() && whole.start_of(i) < move.duration(); ++i) {
      if (!samples_within(machine_, whole.pieces()[i], leeway_, judged_)) return false;
    }
    return true;
  }

  const Problem &problem_;
  const Machine &machine_;
  const Trajectory &others_;
  int axis_;
  Signals<double> leeway_;
  double swing_time_;
  SignalSet judged_ = 0;
  Trajectory best_;
  double cost_ = kInfinity;
};

// Empty if none fits. The way, the aim and the result are upright.
Trajectory brake_axis(const Problem &problem, const FlatState &start, const Trajectory &way,
                      const BrakingAim &aim, int axis, const Trajectory &others,
                      const Signals<double> &leeway) {
  const Machine &machine = problem.machine();
  const FlatState from = upright(machine, start);
  const auto change_with = [&](const Vec3 &snap) {
    return SpeedChange{axis, motion_of(from, snap)[axis], aim.velocity[axis]};
  };
  const SpeedChange coasting = change_with(machine.coasting_snap(start));
  const bool only_hoists = is_only_hoisted(machine, Piece::coasting(start, 0));
  AxisBrake brake(problem, others, axis, leeway, only_hoists);
  if (from.velocity()[axis] == aim.velocity[axis] && coasting.from[2] == 0 &&
      coasting.from[3] == 0) {
    Piece steady{0, {}};
    steady.axes[axis][1] = aim.velocity[axis];
    brake.consider(Trajectory(steady));
  } else {
    // With the way's own snap, the forces do not jump.
    if (!way.empty()) brake.try_changes(change_with(way.pieces()[0].snap(0)));
    if (brake.best().empty()) brake.try_changes(coasting);
    const double braked =
        brake.best().empty() ? time_to_rest(machine, start) : brake.best().duration();
    if (!way.empty() && way.duration() < braked && aim.velocity.isZero(0) &&
        ends_at_rest(machine, way)) {
      return axis_of(way, axis);
    }
  }
  const double rise = aim.least_height - from.position().z();
  if (axis != kUp || (!brake.best().empty() && brake.best().position(kInfinity).z() >= rise) ||
      rise == -kInfinity) {
    return brake.best();
  }
  AxisBrake lift(problem, others, axis, leeway, only_hoists);
  lift.try_travelling(from, std::max(rise, 0.0));
  return lift.best();
}

}  // namespace

std::optional<Trajectory> braking(const Problem &problem, const FlatState &from,
                                  const Trajectory &way, const BrakingAim &aim) {
  const Machine &machine = problem.machine();
  const std::optional<Recovery> &recovery = problem.exemptions().recovery;
  const auto standing = [](const Vec3 &position) {
    return Trajectory(Piece::coasting(FlatState::at_rest(position), 0));
  };
  const Trajectory upright_way = sheared(way, -machine.lean(), from.position().z());
  const BrakingAim upright_aim{aim.velocity - aim.velocity.z() * machine.lean(), aim.least_height};
  // The height first, since the rails' limits depend on it.
  Trajectory height;
  Trajectory sum = standing(from.position());
  for (const int axis : {kUp, 0, 1}) {
    // A rail that stands still for this must stand where it can.
    Vec3 position = machine.nearest_rest(from.position());
    position[axis] = from.position()[axis];
    position.z() = from.position().z();
    const Trajectory others = superposed(standing(position), height);
    const auto brake = [&](const Signals<double> &leeway) {
      return brake_axis(problem, from, upright_way, upright_aim, axis, others, leeway);
    };
    Trajectory move = brake(recovery ? excess_of(machine, from) : Signals<double>{});
    if (move.empty() && recovery) move = brake(leeway_of(machine, *recovery));
    if (move.empty()) return std::nullopt;
    sum = superposed(sum, move);
    if (axis == kUp) height = std::move(move);
  }
  return sheared(sum.part(0, kInfinity), machine.lean(), from.position().z());
}

// The hoist keeps to what it can do either way, which leaves the rails some sway to brake with.
double braking_rate(const Machine &machine, int axis, double change) {
  const Box &range = machine.ratings().braking;
  if (axis == kUp) return std::min(range.high.z(), -range.low.z());
  return change < 0 ? -range.low[axis] : range.high[axis];
}

double height_to_brake_at(const Problem &problem, const FlatState &from) {
  // Against rounding, and for a load that sways along two axes at once.
  constexpr double kSpare = 1.02;
  const Machine &machine = problem.machine();
  const Ratings &ratings = machine.ratings();
  const Vec3 hardest = ratings.braking.high.cwiseMax(-ratings.braking.low);
  const double slope =
      std::max(hardest.head<2>().norm(), machine.motion_pull(from).head<2>().norm()) /
      machine.rest_pull().z();
  // The share by which that slope, on top of the wind's lean, lengthens the rope.
  const double longer = square(slope) / 2 + slope * machine.lean().norm();
  double height = fixed_rope_of(machine)
                      ? -kInfinity
                      : machine.workspace().low.z() + kSpare * ratings.longest_rope * longer;
  for (const Easing &easing : problem.exemptions().easings) {
    // Lifting does not help beside a wall.
    if (easing.place != EasedPlace::kStart || easing.normal.z() < 0.5) continue;
    const double lack = problem.clearance_rule().clearance - easing.gap;
    height = std::max(height, easing.position.z() + kSpare * lack / easing.normal.z());
  }
  return std::min(height, machine.workspace().high.z());
}

}  // namespace crane_core
