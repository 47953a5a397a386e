#include "planner/stopping.hpp"

#include "search/edge.hpp"

namespace crane_core {
namespace {

// Follows the ongoing motion for a while, then brakes along an LQMT edge.
void try_braking_after(const Query &query, double delay, Incumbent &stop) {
  // A slower stop than this is better left to refinement.
  constexpr double kMostTimeScaling = 6;
  const FlatState from = delay > 0 ? query.ongoing.state(delay) : query.start;
  const Vec3 times =
      from.velocity().cwiseAbs().cwiseQuotient(query.machine().steady_acceleration());
  const LqmtMoves moves(from, FlatState(), query.problem.snap_weight(), EndCondition::kAnyPosition);
  const auto edge = certified_edge(query.problem, moves, times.maxCoeff(), stop.plan().cost - delay,
                                   kMostTimeScaling);
  if (!edge) return;
  Trajectory way = query.ongoing.part(0, delay);
  way.append(moves.piece(edge->duration));
  submit(query, way, stop);
}

// Back to where the load is, which is known to be free, in about this time.
void try_returning(const Query &query, double duration, Incumbent &stop) {
  const FlatState home =
      FlatState::at_rest(query.machine().workspace().clamp(query.start.position()));
  // The guess may be too short or too long.
  for (const double share : {0.7, 1.0, 1.4}) {
    submit(query, Trajectory(Piece::between(query.start, home, share * duration)), stop);
  }
}

// A guide must be clear of obstacles, so at worst it stays where the load is.
Trajectory braking_guide(const Query &query) {
  const FlatState &from = query.start;
  const double duration = time_to_rest(query.machine(), from);
  FlatState glide = FlatState::at_rest(from.position());
  // Steady braking would cover half of speed * duration, but the duration is ample.
  const Vec3 way = from.velocity() * duration / 3;
  const Vec3 end = query.machine().workspace().clamp(from.position() + way);
  if (is_line_free(query.problem, from.position(), end)) {
    glide.orders[1] = 2 * (end - from.position()) / duration;
    glide.orders[2] = -glide.velocity() / duration;
  }
  return Trajectory(Piece::coasting(glide, duration));
}

// One try at optimising a stop. `patience` is a factor on the first guess at its duration.
Task<> try_refining(const Query &query, double patience, Finish finish, bool recovers,
                    Incumbent &stop) {
  RefinementJob job{braking_guide(query).time_scaled(patience)};
  // A known stop is the better guide, unless it is so long that it mostly follows the earlier plan.
  if (stop.exists() && stop.plan().onward.duration() < 2 * job.guide.duration())
    job.guide = stop.plan().onward;
  job.recovers = recovers;
  job.finish = finish;
  co_await refine(query, job, stop);
  if (!stop.exists()) try_returning(query, job.guide.duration(), stop);
  co_await kPause;
}

// Where the earlier plan sets the load down, if the load is above that place or about to be.
std::vector<Easing> landing_below(const Query &query) {
  if (query.earlier == nullptr || query.earlier->motion.empty()) return {};
  const FlatState &from = query.start;
  // Two zones' radii, and as far as the load moves before it can begin to brake.
  const double reach =
      4 * query.problem.clearance_rule().clearance +
      from.velocity().head<2>().norm() * query.machine().swing_time(from.position());
  return landing_near(*query.earlier, from.position(), reach);
}

}  // namespace

void try_braking(const Query &query, Incumbent &stop) {
  const double cost_before = stop.plan().cost;
  const double step = query.machine().swing_time(query.start.position());
  // Ever later, by half each time, so that a long plan needs few tries.
  for (double delay = 0; delay <= query.ongoing.duration(); delay = 1.5 * delay + step) {
    try_braking_after(query, delay, stop);
    if (stop.plan().cost < cost_before) return;
  }
  if (!stop.exists() && !query.ongoing.empty()) submit(query, query.ongoing, stop);
}

Task<> try_stopping(const Query &query, Finish finish, bool recovers, Incumbent &stop) {
  // Each further try is this much slower. Smaller steps would only repeat the same failure.
  constexpr double kMorePatience = 2.5;
  constexpr double kMostPatience = 7;
  try_braking(query, stop);
  if (stop.exists() && finish == Finish::kNone) co_return;
  co_await kPause;
  co_await try_refining(query, 1, finish, recovers, stop);
  if (stop.exists()) co_return;

  // A load that is about to be set down may have to finish that first.
  const std::vector<Easing> landing = landing_below(query);
  const Query eased = query.for_problem(query.problem.with_more_easings(landing));
  if (!landing.empty()) try_braking(eased, stop);
  for (double patience = landing.empty() ? kMorePatience : 1;
       patience < kMostPatience && !stop.exists(); patience *= kMorePatience) {
    co_await try_refining(eased, patience, finish, recovers, stop);
  }
}

Task<> come_to_rest(const Query &query, Finish finish, Incumbent &stop) {
  const Machine &machine = query.machine();
  if (query.start.is_at_rest()) {
    submit(query, Trajectory(Piece::coasting(query.start, 0)), stop);
    co_return;
  }
  if (!is_beyond_limits(machine, query.start)) {
    co_await try_stopping(query, finish, false, stop);
    if (stop.exists() || !may_need_recovery(query)) co_return;
  }
  const Query recovering =
      query.for_problem(query.problem.with_recovery(recovery_from(machine, query.start)));
  co_await try_stopping(recovering, finish, true, stop);
}

}  // namespace crane_core
