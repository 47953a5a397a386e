#include "search/braking.hpp"

#include <algorithm>
#include <vector>

#include "certification/certify.hpp"
#include "certification/screen.hpp"
#include "machine/drive_axes.hpp"
#include "machine/drive_signals.hpp"
#include "machine/fixed_rope.hpp"
#include "steering/speed_change.hpp"
#include "trajectory/mapping.hpp"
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

Trajectory standing(const Vec3 &position) {
  return Trajectory(Piece::coasting(FlatState::at_rest(position), 0));
}

// What is to be braked, on the drives' axes.
struct Braking {
  Braking(const Problem &given, const FlatState &state, const Trajectory &way_on,
          const BrakingAim &wanted)
      : problem(given), start(state), way(way_on), aim(wanted) {
    if (!is_curved) aim.velocity -= aim.velocity.z() * machine.lean();
    // On a fixed rope, the height of a swinging load is not the hoist's doing.
    const auto rope = fixed_rope_of(machine);
    if (rope && !is_only_hoisted(machine, Piece::coasting(start, 0))) judged = ~rope->hoist;
    coasting = motion_with(machine.coasting_snap(start));
    if (way.empty()) return;
    const Trajectory first(way.pieces()[0]);
    onward = motion_with((is_curved ? first : onto_axes(first)).pieces()[0].snap(0));
  }

  Trajectory onto_axes(const Trajectory &motion) const {
    return is_curved ? to_drive_space(machine, motion)
                     : sheared(motion, -machine.lean(), start.position().z());
  }
  Trajectory off_axes(const Trajectory &motion) const {
    return is_curved ? from_drive_space(machine, motion)
                     : sheared(motion, machine.lean(), start.position().z());
  }
  Motion<double> motion_with(const Vec3 &snap) const {
    return is_curved ? machine.motion_to_drive_space(motion_of(start, snap))
                     : motion_of(from, snap);
  }

  // The signals that pass their leeway before `until`. It gives up at any of `fatal`.
  SignalSet breaches(const Trajectory &motion, double until, const Signals<double> &leeway,
                     SignalSet fatal) const {
    SignalSet found = 0;
    for (size_t i = 0; i < motion.pieces().size() && motion.start_of(i) < until; ++i) {
      const Trajectory part = off_axes(Trajectory(motion.pieces()[i]));
      for (const Piece &piece : part.pieces()) {
        const Signals<double> peaks = sampled_excess(machine, piece);
        for (int signal = 0; signal < machine.limits().count; ++signal) {
          if (!(peaks[signal] <= leeway[signal])) found |= (1U << signal) & judged;
        }
        if ((found & fatal) != 0) return found;
      }
    }
    return found;
  }

  const Problem &problem;
  const FlatState &start;
  const Trajectory &way;
  BrakingAim aim;
  const Machine &machine = problem.machine();
  bool is_curved = machine.ratings().is_curved;
  FlatState from = on_drive_axes(machine, start);
  Vec3 levers = levers_at(machine, start.position());
  double swing_time = machine.swing_time(start.position());
  SignalSet judged = ~SignalSet{0};
  Motion<double> coasting{};               // with the snap that asks least of the drives
  std::optional<Motion<double>> onward{};  // with the way's own, so that the forces do not jump
};

// The accelerations to try along an axis, the hardest first.
std::vector<double> levels_for(const Braking &task, int axis, double change) {
  const Machine &machine = task.machine;
  const double steady = braking_rate(machine, task.start.position(), axis, change);
  if (!task.is_curved || axis == kUp) return {kBrakingShare * steady};
  // Slew and trolley share the sway limit. What the one leaves, or a slew below its top speed, the
  // other may take.
  const double most = kBrakingShare * std::min(spare_pull(machine) / task.levers[axis],
                                               machine.limits().high[kAcceleration + axis]);
  std::vector<double> levels;
  for (const double share : {1.7, 1.3, kBrakingShare, 0.7, 0.45}) {
    const double level = std::min(share * steady, most);
    if (levels.empty() || level < 0.9 * levels.back()) levels.push_back(level);
  }
  return levels;
}

// Picks the cheapest of the moves of one axis that keep the judged limits.
class AxisBrake {
 public:
  // `others` is the motion but for this axis, which stays where it begins.
  AxisBrake(const Braking &task, const Trajectory &others, int axis, const Signals<double> &leeway,
            SignalSet judged)
      : task_(task),
        others_(others),
        axis_(axis),
        leeway_(leeway),
        judged_(judged),
        swing_time_(task.is_curved ? task.swing_time
                                   : task.machine.swing_time(others.position(0))) {}

  void try_changes(const Motion<double> &from) {
    const SpeedChange change{axis_, from[axis_], task_.aim.velocity[axis_]};
    const double size = std::abs(change.velocity - change.from[1]);
    const std::vector<double> levels = levels_for(task_, axis_, change.velocity - change.from[1]);
    for (double ramp = kQuickestRamp * swing_time_;
         2 * ramp < cost_ && ramp < kSlowestRamp * swing_time_; ramp *= kRampStep) {
      if (2 * ramp > size / levels[0]) consider(change.at_once(2 * ramp));
      size_t last_pieces = 0;
      for (const double level : levels) {
        const Trajectory move = change.trapezoid(ramp, level);
        // Without a hold, it is the same for any level.
        if (move.pieces().size() > 2 || last_pieces != 2) consider(move);
        last_pieces = move.pieces().size();
      }
    }
  }

  void try_travelling(double distance) {
    FlatState start;
    for (int order = 1; order < 4; ++order) {
      start.orders[order][axis_] = task_.from.orders[order][axis_];
    }
    const FlatState end = FlatState::at_rest(distance * Vec3::Unit(axis_));
    const double least_time = std::max(kQuickestRamp * swing_time_,
                                       std::abs(distance) / drive_speeds(task_.machine)[axis_]);
    for (double time = least_time; time < std::min(cost_, kSlowestRamp * least_time);
         time *= kRampStep) {
      consider(Trajectory(Piece::between(start, end, time)));
    }
  }

  void consider(const Trajectory &move) {
    const double cost = move.cost(task_.problem.snap_weight() * square(task_.levers[axis_]));
    if (!(cost < cost_) || !fits(move)) return;
    best_ = move;
    cost_ = cost;
  }

  // Empty if none fits.
  const Trajectory &best() const { return best_; }

 private:
  // A few instants turn down most moves, for a tenth of what it takes to map them.
  bool seems_to_fit(const Trajectory &move) const {
    const Machine &machine = task_.machine;
    for (const double share : {0.3, 0.75, 0.1, 0.5}) {
      for (size_t i = 0; i < move.pieces().size(); ++i) {
        const double time = move.start_of(i) + share * move.pieces()[i].duration;
        Motion<double> motion = others_.held_motion(time);
        const std::array<double, 5> own = move.held_motion(time)[axis_];
        for (int order = 0; order < 5; ++order) motion[axis_][order] += own[order];
        const Signals<double> values = machine.signals_at(machine.motion_from_drive_space(motion));
        for (int signal = 0; signal < machine.limits().count; ++signal) {
          if (contains(judged_ & task_.judged, signal) &&
              !(machine.limits().excess(signal, values[signal]) <= leeway_[signal]))
            return false;
        }
      }
    }
    return true;
  }

  bool fits(const Trajectory &move) const {
    if (task_.is_curved && !seems_to_fit(move)) return false;
    // On a curve, where an axis ends also matters to those that are still braking.
    const double until = task_.is_curved ? kInfinity : move.duration();
    return (task_.breaches(superposed(others_, move), until, leeway_, judged_) & judged_) == 0;
  }

  const Braking &task_;
  const Trajectory &others_;
  int axis_;
  const Signals<double> &leeway_;
  SignalSet judged_;
  double swing_time_;
  Trajectory best_;
  double cost_ = kInfinity;
};

// A load that has swung out beyond the end of the trolley's travel must come in as the slew slows.
void try_coming_within_reach(const Braking &task, AxisBrake &brake) {
  const Box &range = task.machine.ratings().drive_range;
  // The rope's top is farther out than the load that it holds back. This is twice that.
  const double room = square(longest_lead(task.machine, task.start.position())) /
                      (task.levers[kSlew] * task.levers[kTrolley]);
  const double margin = std::min(room, range.size().y() / 2);
  const double here = task.from.position().y();
  // With the whole range as margins, rounding may swap the two bounds.
  const double inside = std::min(std::max(here, range.low.y() + margin), range.high.y() - margin);
  if (inside != here) brake.try_travelling(inside - here);
}

// Empty if none fits.
Trajectory brake_axis(const Braking &task, int axis, const Trajectory &others,
                      const Signals<double> &leeway, SignalSet judged) {
  const Machine &machine = task.machine;
  const Vec3 &velocity = task.aim.velocity;
  AxisBrake brake(task, others, axis, leeway, judged);
  if (task.from.velocity()[axis] == velocity[axis] && task.coasting[axis][2] == 0 &&
      task.coasting[axis][3] == 0) {
    Piece steady{0, {}};
    steady.axes[axis][1] = velocity[axis];
    brake.consider(Trajectory(steady));
  } else {
    if (task.onward) brake.try_changes(*task.onward);
    if (brake.best().empty()) brake.try_changes(task.coasting);
    const double braked =
        brake.best().empty() ? time_to_rest(machine, task.start) : brake.best().duration();
    if (!task.way.empty() && task.way.duration() < braked && velocity.isZero(0) &&
        ends_at_rest(machine, task.way)) {
      Trajectory kept = axis_of(task.onto_axes(task.way), axis);
      if (!task.is_curved) return kept;
      brake.consider(kept);
    }
  }
  if (task.is_curved && axis == kTrolley && brake.best().empty() && velocity[axis] == 0) {
    try_coming_within_reach(task, brake);
  }
  if (axis != kUp || task.aim.least_height == -kInfinity) return brake.best();
  // A luff changes the height too.
  const double rise =
      task.aim.least_height - machine.from_drive_space(others.position(kInfinity)).z();
  if (!brake.best().empty() && brake.best().position(kInfinity).z() >= rise) return brake.best();
  AxisBrake lift(task, others, axis, leeway, judged);
  lift.try_travelling(std::max(rise, 0.0));
  return lift.best();
}

// Sway counts as a limit of the first drive.
SignalSet signals_of_drive(const Machine &machine, int drive) {
  SignalSet set = 0;
  for (size_t i = 0; i < machine.signals().size(); ++i) {
    if (machine.signals()[i].drive == drive) set |= 1U << i;
  }
  return set;
}

// A gantry's rails do not feel each other, so each is judged while the other stands.
std::optional<Trajectory> brake_apart(const Braking &task) {
  const Machine &machine = task.machine;
  const std::optional<Recovery> &recovery = task.problem.exemptions().recovery;
  // The height first, since the rails' limits depend on it.
  Trajectory height;
  Trajectory sum = standing(task.start.position());
  for (const int axis : {kUp, 0, 1}) {
    // A rail that stands still for this must stand where it can.
    Vec3 position = machine.nearest_rest(task.start.position());
    position[axis] = task.start.position()[axis];
    position.z() = task.start.position().z();
    const Trajectory others = superposed(standing(position), height);
    // Each rail leans the rope, so the hoist can only be judged without them or with both.
    const SignalSet hoist = signals_of_drive(machine, kUp);
    const auto brake = [&](const Signals<double> &leeway) {
      return brake_axis(task, axis, others, leeway, axis == kUp ? hoist : ~hoist);
    };
    Trajectory move = brake(recovery ? excess_of(machine, task.start) : Signals<double>{});
    if (move.empty() && recovery) move = brake(leeway_of(machine, *recovery));
    if (move.empty()) return std::nullopt;
    sum = superposed(sum, move);
    if (axis == kUp) height = std::move(move);
  }
  return sum;
}

// Where going round couples the drives, all begin with a gentle brake. Each in turn then takes the
// best that keeps its own limits, and breaks none that held. A second round mends what is still
// broken, or lets the slowest use what the others have left.
std::optional<Trajectory> brake_together(const Braking &task, const Signals<double> &leeway) {
  // In swing times, and of the steady acceleration. This leaves most of the sway to the others.
  constexpr double kGentleRamp = 2;
  constexpr double kGentleShare = 0.4;
  const Machine &machine = task.machine;
  std::array<Trajectory, 3> moves;
  for (int axis = 0; axis < 3; ++axis) {
    const SpeedChange change{axis, task.coasting[axis], task.aim.velocity[axis]};
    const double rate = braking_rate(machine, task.start.position(), axis, 0);
    moves[axis] = change.trapezoid(kGentleRamp * task.swing_time, kGentleShare * rate);
  }
  const auto all_but = [&](int axis) {
    return superposed(superposed(standing(task.from.position()), moves[(axis + 1) % 3]),
                      moves[(axis + 2) % 3]);
  };
  Trajectory sum = superposed(all_but(kUp), moves[kUp]);
  SignalSet broken = task.breaches(sum, kInfinity, leeway, 0);
  bool has_height = task.aim.least_height == -kInfinity;
  for (const bool is_second : {false, true}) {
    // The slew is mostly the slowest, so the trolley soon leaves it all of the sway.
    for (const int axis : {kTrolley, kSlew, kHoist}) {
      const SignalSet own = signals_of_drive(machine, axis);
      const bool may_mend = axis == kUp ? (broken & own) != 0 : broken != 0;
      const bool is_slowest = moves[axis].duration() >= (1 - 1e-9) * sum.duration();
      if (is_second && !(broken == 0 ? is_slowest : may_mend)) continue;
      const Trajectory others = all_but(axis);
      const SignalSet judged = is_second ? ~SignalSet{0} : own | ~broken;
      Trajectory move = brake_axis(task, axis, others, leeway, judged);
      if (move.empty()) continue;
      has_height = has_height || axis == kUp;
      sum = superposed(others, move);
      moves[axis] = std::move(move);
      broken &= ~judged;
      if (broken != 0) broken = task.breaches(sum, kInfinity, leeway, 0);
    }
  }
  return broken == 0 && has_height ? std::optional(sum) : std::nullopt;
}

}  // namespace

std::optional<Trajectory> braking(const Problem &problem, const FlatState &from,
                                  const Trajectory &way, const BrakingAim &aim) {
  const Machine &machine = problem.machine();
  const std::optional<Recovery> &recovery = problem.exemptions().recovery;
  const Braking task(problem, from, way, aim);
  std::optional<Trajectory> sum =
      task.is_curved ? brake_together(task, recovery ? excess_of(machine, from) : Signals<double>{})
                     : brake_apart(task);
  if (!sum && task.is_curved && recovery) sum = brake_together(task, leeway_of(machine, *recovery));
  if (!sum) return std::nullopt;
  return task.off_axes(sum->part(0, kInfinity));
}

// The hoist keeps to what it can do either way, which leaves the rails some sway to brake with.
double braking_rate(const Machine &machine, const Vec3 &position, int axis, double change) {
  if (machine.ratings().is_curved) return machine.rates_at(position).acceleration[axis];
  const Box &range = machine.ratings().braking;
  if (axis == kUp) return std::min(range.high.z(), -range.low.z());
  return change < 0 ? -range.low[axis] : range.high[axis];
}

double height_to_brake_at(const Problem &problem, const FlatState &from) {
  // Against rounding, and for a load that sways along two axes at once.
  constexpr double kSpare = 1.02;
  const Machine &machine = problem.machine();
  const Ratings &ratings = machine.ratings();
  const Vec3 hardest = ratings.is_curved ? Vec3(spare_pull(machine), 0, 0)
                                         : ratings.braking.high.cwiseMax(-ratings.braking.low);
  // A boom's workspace is as high as its tip can get anywhere.
  const Vec3 here = machine.to_drive_space(from.position());
  const auto height_at = [&](const Vec3 &end) {
    return machine.from_drive_space({here.x(), here.y(), end.z()}).z();
  };
  const double slope =
      std::max(hardest.head<2>().norm(), machine.motion_pull(from).head<2>().norm()) /
      machine.rest_pull().z();
  // The share by which that slope, on top of the wind's lean, lengthens the rope.
  const double longer = square(slope) / 2 + slope * machine.lean().norm();
  double height = fixed_rope_of(machine)
                      ? -kInfinity
                      : height_at(ratings.drive_range.low) + kSpare * ratings.longest_rope * longer;
  for (const Easing &easing : problem.exemptions().easings) {
    // Lifting does not help beside a wall.
    if (easing.place != EasedPlace::kStart || easing.normal.z() < 0.5) continue;
    const double lack = problem.clearance_rule().clearance - easing.gap;
    height = std::max(height, easing.position.z() + kSpare * lack / easing.normal.z());
  }
  return std::min(height, height_at(ratings.drive_range.high));
}

}  // namespace crane_core
