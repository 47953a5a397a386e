#include "planner/stopping.hpp"

#include <numbers>

#include "planner/ends.hpp"
#include "planner/refining.hpp"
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

// Back to where the load is, which is known to be free.
void try_returning(const Search &search, const FlatState &from, double duration, Incumbent &stop) {
  const Vec3 home = search.system.workspace().clamp(from.position());
  for (const double share : {0.7, 1.0, 1.4}) {
    stop.offer(Trajectory(Piece::between(from, FlatState::at_rest(home), share * duration)));
  }
}

void try_braking(const Search &search, const FlatState &from, const Trajectory &ongoing,
                 Incumbent &stop) {
  const double cost_before = stop.plan().cost;
  const double step = search.system.response_time(from.position());
  for (double delay = 0; delay <= ongoing.duration(); delay = 1.5 * delay + step) {
    try_braking_after(search, from, ongoing, delay, stop);
    if (stop.plan().cost < cost_before) return;
  }
  if (!stop.exists() && !ongoing.empty()) stop.offer(ongoing);
}

// A load that is about to be set down may have to finish that first.
void try_landing(Search &search, const FlatState &from, const Trajectory &ongoing,
                 Incumbent &stop) {
  if (ongoing.empty()) return;
  for (const auto &landing :
       {search.query.earlier_landing, std::optional(ongoing.position(kInfinity))}) {
    search.landing = landing;
    search.set_ends();
    if (landing) try_braking(search, from, ongoing, stop);
    if (stop.exists()) return;
  }
  search.landing.reset();
  search.set_ends();
}

// Ample time to brake, and to take out the swing at the drives' steady acceleration.
double time_to_rest(const CraneSystem &system, const FlatState &from) {
  const double swing_time = system.response_time(from.position());
  const Vec3 steady = system.steady_acceleration();
  const Vec3 swing =
      (from.acceleration().cwiseAbs2() + (swing_time * from.jerk()).cwiseAbs2()).cwiseSqrt();
  const Vec3 half_periods = swing.cwiseQuotient(2 * steady) + Vec3::Ones();
  return (1.5 * std::numbers::pi * swing_time * half_periods +
          1.3 * from.velocity().cwiseAbs().cwiseQuotient(steady))
      .maxCoeff();
}

// A guide must be clear of obstacles, so at worst it stays where the load is.
Trajectory braking_guide(const Search &search, const FlatState &from) {
  const double duration = time_to_rest(search.system, from);
  FlatState glide = FlatState::at_rest(from.position());
  const Vec3 way = from.velocity() * duration / 3;
  const Vec3 end = search.system.workspace().clamp(from.position() + way);
  if (search.system.is_free(from.position(), end)) {
    glide.orders[1] = 2 * (end - from.position()) / duration;
    glide.orders[2] = -glide.velocity() / duration;
  }
  return Trajectory(Piece::coasting(glide, duration));
}

}  // namespace

Task come_to_rest(Search &search, FlatState from, Trajectory ongoing, Haste haste,
                  Incumbent &stop) {
  if (from.is_at_rest()) {
    stop.offer(Trajectory(Piece::coasting(from, 0)));
    co_return;
  }
  const bool recovers = needs_recovery(search.system, from);
  if (recovers) stop.allow_recovery();
  const double cost_before = stop.plan().cost;
  try_braking(search, from, ongoing, stop);
  if (stop.exists() && haste == Haste::kAnyWay) co_return;
  co_await kPause;

  const Trajectory guide = braking_guide(search, from);
  const bool has_braked = stop.plan().cost < cost_before;
  // The second pass is for a load that swings through the vertical: it is within its limits now,
  // but cannot stay so.
  for (const bool gives_way : {recovers, true}) {
    if (gives_way) stop.allow_recovery();
    for (const double patience : {1.0, 2.5, 6.0}) {
      Refinement job{from, std::nullopt, guide.stretched(patience)};
      if (has_braked) job.guide = stop.onward();
      job.recovers = gives_way;
      job.finish = haste == Haste::kAnyWay ? Finish::kNone : Finish::kFull;
      co_await refine(search, job, stop);
      if (!stop.exists() && patience == 1) try_landing(search, from, ongoing, stop);
      if (!stop.exists()) try_returning(search, from, job.guide.duration(), stop);
      if (stop.exists()) co_return;
      co_await kPause;
    }
    if (recovers) break;
  }
}

}  // namespace crane_core
