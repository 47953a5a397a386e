#include "driver/manoeuvre.hpp"

#include <algorithm>

#include "certification/screen.hpp"
#include "driver/stick_limits.hpp"
#include "machine/fixed_rope.hpp"
#include "planner/settling.hpp"
#include "search/drive_move.hpp"
#include "steering/speed_change.hpp"
#include "trajectory/mapping.hpp"
#include "trajectory/superposition.hpp"

namespace crane_core {

Manoeuvre::Manoeuvre(const Problem &problem, const Vec3 &snap, const StickSpace &space)
    : problem_(&problem),
      space_(space),
      swing_time_(problem.machine().swing_time(problem.start().position())) {
  const Motion<double> start = space.from_frame(motion_of(problem.start(), snap));
  end_ = state_in(start);
  snap_ = snap_in(start);
}

bool Manoeuvre::fits(const Trajectory &more) const {
  // In units of each signal's scale, for the peaks between samples.
  constexpr double kSpare = 0.01;
  const Machine &machine = problem_->machine();
  const Signals<double> values = machine.signals_at(space_.to_frame(motion_of(end_, snap_)));
  Signals<double> leeway{};
  // What is at its limit already may stay there.
  for (int signal = 0; signal < machine.limits().count; ++signal) {
    leeway[signal] =
        std::max(-kSpare, machine.limits().excess(signal, values[signal]) + kLimitRounding);
  }
  const SignalSet judged = ~machine.signals_of_kind(Signal::Kind::kTravel);
  const auto is_within_limits = [&](const Piece &piece) {
    return samples_within(machine, piece, leeway, judged & signals_of_sketch(machine, piece));
  };
  if (!space_.is_round()) return std::ranges::all_of(more.pieces(), is_within_limits);
  return std::ranges::all_of(more.pieces(), [&](const Piece &piece) {
    const Trajectory arc = space_.to_frame(Trajectory(piece));
    return std::ranges::all_of(arc.pieces(), is_within_limits);
  });
}

void Manoeuvre::append(const Trajectory &more, const Vec3 &velocity) {
  motion_.append(more);
  end_ = {{more.position(kInfinity), velocity, Vec3::Zero(), Vec3::Zero()}};
  snap_.setZero();
}

Trajectory Manoeuvre::change_with(const Vec3 &velocity, double ramp, double share,
                                  bool is_apart) const {
  // Of the ramp. Nothing swings vertically, and a long one would carry a braking load far back up.
  constexpr double kHoistRamp = 0.5;
  const Motion<double> whole = motion_of(end_, snap_);
  const auto change_of = [&](int first, int end, double own_ramp) {
    Motion<double> from{};
    Vec3 wanted = Vec3::Zero();
    for (int axis = first; axis < end; ++axis) {
      from[axis] = whole[axis];
      wanted[axis] = velocity[axis];
    }
    const Vec3 needed = change_beyond_ramp(from, wanted, own_ramp);
    return velocity_change(from, needed, own_ramp,
                           time_to_gain(problem_->machine(), space_, position(), needed, share));
  };
  if (!is_apart) return change_of(0, 3, ramp);
  const Trajectory level = space_.is_round()
                               ? superposed(change_of(0, 1, ramp), change_of(1, 2, ramp))
                               : change_of(0, 2, ramp);
  return superposed(level, change_of(2, 3, kHoistRamp * ramp));
}

std::optional<Trajectory> Manoeuvre::quickest_change(const Vec3 &velocity) const {
  const Machine &machine = problem_->machine();
  const FlatState steady{{position(), velocity, Vec3::Zero(), Vec3::Zero()}};
  if (is_within(machine, end_, steady, machine.length_tolerance())) return Trajectory();
  // A slew takes so long that hoist and trolley would go on for metres if they kept time with it.
  if (machine.ratings().is_curved) {
    if (std::optional<Trajectory> apart = quickest_change(velocity, true)) return apart;
  }
  return quickest_change(velocity, false);
}

std::optional<Trajectory> Manoeuvre::quickest_change(const Vec3 &velocity, bool is_apart) const {
  // In swing times. With a quicker ramp the trolley would dart ahead and back.
  constexpr double kShortestRamp = 2;
  constexpr double kLongestRamp = 16;
  constexpr double kRampGrowth = 1.25;
  Trajectory best;
  bool holds = true;
  // Of the steady acceleration. A lower one leaves room for a quicker ramp.
  for (const double share : {0.96, 0.8, 0.5}) {
    for (double ramp = kShortestRamp; ramp < kLongestRamp; ramp *= kRampGrowth) {
      const Trajectory change = change_with(velocity, ramp * swing_time_, share, is_apart);
      if (!best.empty() && change.duration() >= best.duration()) break;
      if (!fits(change)) continue;
      best = change;
      holds = change.duration() > (2 + 1e-12) * ramp * swing_time_;
      break;
    }
    // One that never holds the most acceleration cannot be beaten with less of it.
    if (!best.empty() && !holds) break;
  }
  return best.empty() ? std::nullopt : std::optional(best);
}

bool Manoeuvre::change_to(const Vec3 &velocity) {
  const std::optional<Trajectory> change = quickest_change(velocity);
  if (change && !change->empty()) append(*change, velocity);
  if (change) end_.orders[1] = velocity;
  return change.has_value();
}

bool Manoeuvre::change_and_step(const Vec3 &velocity, const Vec3 &shift, double least,
                                double most) {
  constexpr double kStepGrowth = 1.15;
  std::optional<Trajectory> change = quickest_change(velocity);
  if (!change || change->duration() >= most) return false;
  if (change->empty()) change->append(Piece::coasting(end_, 0));
  for (double time = std::max(least, kShortestStep * swing_time_); time < most;
       time *= kStepGrowth) {
    const Trajectory both =
        superposed(*change, Trajectory(Piece::between({}, FlatState::at_rest(shift), time)));
    if (!fits(both)) continue;
    append(both, velocity);
    return true;
  }
  return false;
}

bool Manoeuvre::steer_to(const FlatState &state, double duration) {
  const Trajectory edge = drive_move(problem_->machine(), end_, state, duration);
  if (!fits(edge)) return false;
  append(edge, state.velocity());
  return true;
}

std::optional<double> Manoeuvre::go_on_and_rest() {
  if (end_.velocity().isZero(0)) return kInfinity;
  const double renewal = duration() + kRenewalTime;
  // Longer, so that what lies ahead is found while there is room to brake for it in one go.
  coast(kRenewalTime + swing_time_);
  return change_to(Vec3::Zero()) ? std::optional(renewal) : std::nullopt;
}

void Manoeuvre::coast(double duration) {
  const FlatState steady{{position(), end_.velocity(), Vec3::Zero(), Vec3::Zero()}};
  if (duration > 0) append(Trajectory(Piece::coasting(steady, duration)), steady.velocity());
}

}  // namespace crane_core
