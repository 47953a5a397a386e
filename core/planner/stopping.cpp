#include "planner/stopping.hpp"

#include "planner/ends.hpp"
#include "steering/edge.hpp"

namespace crane_core {
namespace {

LqmtMoves braking_from(const Search &search, const FlatState &from) {
  return {from, FlatState(), search.snap_weight, EndCondition::kAnyPosition};
}

// Follows the earlier plan for a while, then brakes along an LQMT edge.
void try_braking_after(const Search &search, const FlatState &start, const Trajectory &ongoing,
                       double delay, Incumbent &stop) {
  constexpr double kMostStretch = 6;
  const FlatState from = delay > 0 ? ongoing.state(delay) : start;
  const Vec3 times = from.velocity().cwiseAbs().cwiseQuotient(search.system.steady_acceleration());
  const LqmtMoves moves = braking_from(search, from);
  const auto edge = certified_edge(search.system, moves, times.maxCoeff(), stop.plan().cost - delay,
                                   kMostStretch);
  if (!edge) return;
  Trajectory way = ongoing.part(0, delay);
  way.append(moves.piece(edge->duration));
  stop.offer(way);
}

}  // namespace

Task come_to_rest(Search &search, FlatState from, Trajectory ongoing, Haste haste,
                  Incumbent &stop) {
  if (from.is_at_rest()) {
    stop.offer(Trajectory(Piece::coasting(from, 0)));
    co_return;
  }
  if (needs_recovery(search.system, from) || search.system.limits_hold_from(ongoing) > 0) {
    stop.allow_recovery();
  }
  const double cost_before = stop.plan().cost;
  const double step = search.system.response_time(from.position());
  for (double delay = 0; delay <= ongoing.duration(); delay = 1.5 * delay + step) {
    try_braking_after(search, from, ongoing, delay, stop);
    if (stop.plan().cost < cost_before) break;
    co_await kPause;
  }
  if (!stop.exists() && !ongoing.empty() &&
      without_dust(search.system.crane(), ongoing.state(kInfinity)).is_at_rest()) {
    stop.offer(ongoing);
  }
  if (stop.exists() && haste == Haste::kAnyWay) co_return;
  co_await kPause;
}

}  // namespace crane_core
