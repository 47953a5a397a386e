#include "search/braking.hpp"

#include <algorithm>

#include "certification/screen.hpp"
#include "steering/speed_change.hpp"
#include "trajectory/superposition.hpp"

namespace crane_core {
namespace {

// In swing times: the ramps that are tried, each this much longer than the last. Finer steps take
// longer, and coarser ones make a stop longer or skip the few that fit.
constexpr double kQuickestRamp = 0.3;
constexpr double kSlowestRamp = 25;
constexpr double kRampStep = 1.25;
// Of the steady acceleration. At 1, the other axes' share of the rope's lean would pass the limit.
constexpr double kBrakingShare = 0.96;

class AxisBrake {
 public:
  AxisBrake(const Problem &problem, const Vec3 &position, const SpeedChange &change)
      : problem_(problem), machine_(problem.machine()), position_(position), change_(change) {
    // Alone, a rail would lean the rope and so move the hoist, which the real height may make up
    // for.
    for (size_t i = 0; i < machine_.signals().size(); ++i) {
      if ((machine_.signals()[i].drive == 2) == (change.axis == 2)) judged_ |= 1U << i;
    }
  }

  // Empty if none fits.
  Trajectory cheapest(const Signals<double> &leeway) const {
    const double swing_time = machine_.swing_time(position_);
    const double most = kBrakingShare * machine_.steady_acceleration()[change_.axis];
    const double least_time = std::abs(change_.velocity - change_.from[1]) / most;
    Trajectory best;
    double least = kInfinity;
    const auto consider = [&](const Trajectory &move) {
      const double cost = move.cost(problem_.snap_weight());
      if (!(cost < least) || !fits(move, leeway)) return;
      best = move;
      least = cost;
    };
    for (double ramp = kQuickestRamp * swing_time;
         2 * ramp < least && ramp < kSlowestRamp * swing_time; ramp *= kRampStep) {
      if (2 * ramp > least_time) consider(change_.at_once(2 * ramp));
      consider(change_.trapezoid(ramp, most));
    }
    return best;
  }

 private:
  bool fits(const Trajectory &move, const Signals<double> &leeway) const {
    return std::ranges::all_of(move.pieces(), [&](Piece piece) {
      for (int axis = 0; axis < 3; ++axis) piece.axes[axis][0] += position_[axis];
      return samples_within(machine_, piece, leeway, judged_);
    });
  }

  const Problem &problem_;
  const Machine &machine_;
  Vec3 position_;
  SpeedChange change_;
  SignalSet judged_ = 0;
};

}  // namespace

std::optional<Trajectory> braking(const Problem &problem, const FlatState &from, const Vec3 &snap,
                                  const Vec3 &velocity) {
  const Machine &machine = problem.machine();
  const std::optional<Recovery> &recovery = problem.exemptions().recovery;
  const Motion<double> motion = motion_of(from, snap);
  Trajectory sum(Piece::coasting(FlatState::at_rest(from.position()), 0));
  for (int axis = 0; axis < 3; ++axis) {
    const auto &[p, v, a, j, s] = motion[axis];
    if (v == velocity[axis] && a == 0 && j == 0) {
      Piece steady{0, {}};
      steady.axes[axis][1] = v;
      sum = superposed(sum, Trajectory(steady));
      continue;
    }
    // The axes that stand still for this must stand where they can.
    Vec3 position = machine.workspace().clamp(from.position());
    position[axis] = p;
    const AxisBrake brake(problem, position, {axis, motion[axis], velocity[axis]});
    Trajectory move = brake.cheapest(recovery ? excess_of(machine, from) : Signals<double>{});
    if (move.empty() && recovery) move = brake.cheapest(leeway_of(machine, *recovery));
    if (move.empty()) return std::nullopt;
    sum = superposed(sum, move);
  }
  return sum.part(0, kInfinity);
}

}  // namespace crane_core
