#include "search/drive_move.hpp"

#include <algorithm>

#include "certification/certify.hpp"
#include "certification/screen.hpp"
#include "machine/drive_axes.hpp"
#include "search/edge.hpp"

namespace crane_core {
namespace {

// In the turn that the slew goes to from there.
FlatState end_in_drive_space(const Machine &machine, const FlatState &start, const FlatState &to) {
  FlatState end = state_to_drive_space(machine, to);
  if (machine.ratings().is_endless) {
    end.orders[0].x() = turn_nearest(end.position().x(), start.position().x());
  }
  return end;
}

FlatState scaled_by(FlatState state, const Vec3 &levers) {
  for (Vec3 &order : state.orders) order.array() *= levers.array();
  return state;
}

// From `best` up to `longest`, about the least at which samples of the move keep the limits.
template <class Move>
std::optional<double> fitting_duration(const Machine &machine, const Move &move_taking, double best,
                                       double longest) {
  // An arc takes several times as long to try as an edge, so the steps are coarse, and then halved.
  constexpr double kGrowth = 1.2;
  constexpr int kHalvings = 3;
  // Samples miss a peak by up to this factor in duration.
  constexpr double kSpare = 1.005;
  const auto fits = [&](double duration) {
    const Trajectory move = move_taking(duration);
    return std::ranges::all_of(
        move.pieces(), [&](const Piece &piece) { return samples_within_limits(machine, piece); });
  };
  double too_short = best;
  double duration = best;
  while (!fits(duration)) {
    too_short = duration;
    duration *= kGrowth;
    if (!(too_short < longest && too_short > 0)) return std::nullopt;
  }
  for (int i = 0; i < kHalvings && too_short < duration; ++i) {
    const double middle = (too_short + duration) / 2;
    (fits(middle) ? duration : too_short) = middle;
  }
  return kSpare * duration;
}

}  // namespace

Trajectory drive_move(const Machine &machine, const FlatState &from, const FlatState &to,
                      double duration) {
  const FlatState start = state_to_drive_space(machine, from);
  const Piece piece = Piece::between(start, end_in_drive_space(machine, start, to), duration);
  return from_drive_space(machine, Trajectory(piece));
}

std::optional<DriveMove> certified_drive_move(const Problem &problem, const FlatState &from,
                                              const std::optional<FlatState> &to, double shortest,
                                              double budget, double most_time_scaling,
                                              double ample) {
  const Machine &machine = problem.machine();
  // In metres, so that snap costs about what it does in the crane's frame.
  const Vec3 levers = levers_at(machine, from.position());
  const FlatState start = state_to_drive_space(machine, from);
  const FlatState end = to ? end_in_drive_space(machine, start, *to) : FlatState();
  const LqmtMoves moves(scaled_by(start, levers), scaled_by(end, levers), problem.snap_weight(),
                        to ? EndCondition::kWholeState : EndCondition::kAnyPosition);
  const double scaling = ample > 0
                             ? std::max(most_time_scaling, ample / moves.best_duration(shortest))
                             : most_time_scaling;
  if (!machine.ratings().is_curved) {
    const auto edge = certified_edge(problem, moves, shortest, budget, scaling);
    if (!edge) return std::nullopt;
    return DriveMove{Trajectory(moves.piece(edge->duration)), edge->cost};
  }

  if (shortest >= budget) return std::nullopt;
  const auto move_taking = [&](double duration) {
    const FlatState last = to ? end : scaled_by(moves.end(duration), levers.cwiseInverse());
    return from_drive_space(machine, Trajectory(Piece::between(start, last, duration)));
  };
  const double best = moves.best_duration(shortest);
  if (!(moves.cost(best) < budget)) return std::nullopt;
  const auto duration =
      fitting_duration(machine, move_taking, best, std::min(scaling * best, budget));
  if (!duration) return std::nullopt;
  DriveMove move{move_taking(*duration), 0};
  move.cost = move.motion.cost(problem.snap_weight());
  const auto is_valid = [&](const Piece &piece) { return is_piece_valid(problem, piece); };
  if (!(move.cost < budget) || !std::ranges::all_of(move.motion.pieces(), is_valid)) {
    return std::nullopt;
  }
  return move;
}

}  // namespace crane_core
