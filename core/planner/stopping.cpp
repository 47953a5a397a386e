#include "planner/stopping.hpp"

#include <numbers>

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
  constexpr double kMostTimeScaling = 6;
  const FlatState from = delay > 0 ? ongoing.state(delay) : start;
  const Vec3 times = from.velocity().cwiseAbs().cwiseQuotient(search.system.steady_acceleration());
  const LqmtMoves moves = braking_from(search, from);
  const auto edge = certified_edge(search.system, moves, times.maxCoeff(), stop.plan().cost - delay,
                                   kMostTimeScaling);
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

// Where the earlier plan sets the load down, if the load is above that place now.
std::optional<Vec3> landing_below(const Search &search, const FlatState &from) {
  const Query &query = search.query;
  if (from != query.start || query.earlier.motion.empty()) return std::nullopt;
  const double reach =
      2 * search.system.surroundings().eased_radius() +
      from.velocity().head<2>().norm() * search.system.response_time(from.position());
  for (const auto &landing :
       {query.earlier.landing, std::optional(query.earlier.motion.position(kInfinity))}) {
    if (landing && (*landing - from.position()).head<2>().norm() <= reach) return landing;
  }
  return std::nullopt;
}

// Ample time to brake, and to take out the swing at the drives' steady acceleration.
double time_to_rest(const CraneSystem &system, const FlatState &from) {
  const double swing_time = system.response_time(from.position());
  const Vec3 steady = system.steady_acceleration();
  const Vec3 swing = swing_of(system.crane(), from);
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

// One try at optimising a stop. `patience` stretches the first guess at its duration.
Task try_refining(Search &search, FlatState from, double patience, Finish finish, bool recovers,
                  Incumbent &stop) {
  Refinement job{from, std::nullopt, braking_guide(search, from).time_scaled(patience)};
  if (stop.exists() && stop.onward().duration() < 2 * job.guide.duration())
    job.guide = stop.onward();
  job.recovers = recovers;
  job.finish = finish;
  co_await refine(search, job, stop);
  if (!stop.exists()) try_returning(search, from, job.guide.duration(), stop);
  co_await kPause;
}

Task try_ever_slower(Search &search, FlatState from, Trajectory ongoing, Finish finish,
                     bool recovers, Incumbent &stop) {
  if (recovers) stop.allow_recovery();
  try_braking(search, from, ongoing, stop);
  if (stop.exists() && finish == Finish::kNone) co_return;
  co_await kPause;
  co_await try_refining(search, from, 1, finish, recovers, stop);
  if (stop.exists()) co_return;

  // A load that is about to be set down may have to finish that first.
  const std::optional<Vec3> landing = landing_below(search, from);
  if (landing) {
    search.landing = landing;
    search.set_ends();
    try_braking(search, from, ongoing, stop);
  }
  for (double patience = landing ? 1 : 2.5; patience < 7 && !stop.exists(); patience *= 2.5) {
    co_await try_refining(search, from, patience, finish, recovers, stop);
  }
  if (landing && !stop.exists()) {
    search.landing.reset();
    search.set_ends();
  }
}

// A load that swings through the vertical is within its limits now, but may be unable to stay so.
bool is_bound_to_swing_out(const CraneSystem &system, const FlatState &from,
                           const Trajectory &ongoing) {
  if (!ongoing.empty()) return system.limits_hold_from(ongoing) > 0;
  const Crane &crane = system.crane();
  return swing_of(crane, from).head<2>().maxCoeff() > crane.gravity * crane.max_slope;
}

}  // namespace

Task come_to_rest(Search &search, FlatState from, Trajectory ongoing, Finish finish,
                  Incumbent &stop) {
  if (from.is_at_rest()) {
    stop.offer(Trajectory(Piece::coasting(from, 0)));
    co_return;
  }
  const bool is_beyond = needs_recovery(search.system, from);
  co_await try_ever_slower(search, from, ongoing, finish, is_beyond, stop);
  if (stop.exists() || is_beyond || !is_bound_to_swing_out(search.system, from, ongoing)) co_return;
  co_await try_ever_slower(search, from, ongoing, finish, true, stop);
}

}  // namespace crane_core
