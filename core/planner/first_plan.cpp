#include "planner/first_plan.hpp"

#include <algorithm>

#include "planner/settling.hpp"
#include "planner/stopping.hpp"
#include "search/leg.hpp"
#include "search/rrt_connect.hpp"

namespace crane_core {
namespace {

void try_direct_edge(const Query &query, Incumbent &best) {
  // An edge that must be slower than this is a poorer first plan than legs that cruise.
  constexpr double kMostTimeScaling = 3;
  const LqmtMoves moves(query.start, *query.target(), query.problem.snap_weight());
  const double shortest = query.machine().least_time(query.start, *query.target());
  if (const auto edge =
          certified_edge(query.problem, moves, shortest, kInfinity, kMostTimeScaling)) {
    submit(query, Trajectory(moves.piece(edge->duration)), best);
  }
}

// For a target that has moved a little: the plan under way, with a new ending.
void try_new_ending(const Query &query, Incumbent &best) {
  // A slower ending would give away what keeping the plan has gained.
  constexpr double kMostTimeScaling = 2;
  // In swing times. One edge in place of more than this cannot cruise, and so is slow.
  constexpr double kLongestReplaced = 20;
  const Trajectory &ongoing = query.ongoing;
  const FlatState &target = *query.target();
  const double snap_weight = query.problem.snap_weight();
  if (!query.earlier->is_under_way || ongoing.empty()) return;
  if (!is_near_earlier_end(query, kInfinity, target.position())) return;
  const FlatState old_end = without_rounding_error(query.machine(), ongoing.state(kInfinity));
  const double step = query.machine().swing_time(old_end.position());
  const double longest = std::min(ongoing.duration(), kLongestReplaced * step);
  for (double replaced = step; replaced < longest; replaced *= 2) {
    Trajectory plan = ongoing.part(0, ongoing.duration() - replaced);
    const LqmtMoves moves(plan.state(kInfinity), target, snap_weight);
    const double budget = best.plan().cost - plan.cost(snap_weight);
    if (const auto edge =
            certified_edge(query.problem, moves, replaced, budget, kMostTimeScaling)) {
      plan.append(moves.piece(edge->duration));
      submit(query, plan, best);
    }
  }
  if (best.exists() || !old_end.is_at_rest() || !target.is_at_rest()) return;
  if (const auto leg =
          certified_leg(query.problem, old_end.position(), target.position(), query.cache)) {
    Trajectory plan = ongoing;
    plan.append(*leg);
    submit(query, plan, best);
  }
}

Task<> try_legs(const Query &query, Trajectory plan, const Route &route,
                const Trajectory &from_rest, Incumbent &best) {
  // More would overrun a deadline.
  constexpr size_t kLegsPerIteration = 4;
  for (size_t i = 1; i < route.size(); ++i) {
    const auto leg = certified_leg(query.problem, route[i - 1], route[i], query.cache);
    if (!leg) co_return;
    plan.append(*leg);
    if (i % kLegsPerIteration == 0) co_await kPause;
  }
  plan.append(from_rest);
  if (!plan.empty()) submit(query, plan, best);
}

}  // namespace

void submit_tree_plan(const Query &query, RrtStar &tree, Incumbent &best) {
  // Blending adds a little cost, which must not make the same plan look new again and again.
  const Trajectory &onward = best.plan().onward;
  const double to_beat =
      onward.empty() ? kInfinity : onward.cost(query.problem.snap_weight()) * (1 - kLeastGain);
  if (!(tree.best_cost() < to_beat)) return;
  const Trajectory plan = tree.best_plan();
  if (!submit(query, plan, best).is_faulty()) return;
  const auto stale = std::ranges::find_if(
      plan.pieces(), [&](const Piece &edge) { return !is_piece_valid(query.problem, edge); });
  if (stale != plan.pieces().end()) tree.cut_best_plan_at(stale - plan.pieces().begin());
}

FirstPlan try_quick_plans(const Query &query, RrtStar &tree, Incumbent &best) {
  const bool has_branches = tree.tree().size() > 0;
  tree.begin_request(query.start, *query.target());
  if (best.exists()) return {.is_warm = true};
  try_new_ending(query, best);
  if (has_branches && !best.exists()) {
    tree.connect_ends(query.problem);
    submit_tree_plan(query, tree, best);
    if (best.exists()) return {.is_warm = query.earlier->motion.empty()};
  }
  if (!best.exists()) try_direct_edge(query, best);
  return {};
}

Task<FirstPlan> find_first_plan(const Query &query, Trajectory to_rest, RrtStar &tree,
                                Random &random, Incumbent &best) {
  tree.begin_request(query.start, *query.target());
  // With time running backwards, the run-up to the target is a stop.
  const Query backwards = query.stopping_from(query.target()->reversed());
  Incumbent run_up;
  co_await come_to_rest(backwards, Finish::kNone, run_up);
  const bool has_rests = !to_rest.empty() && run_up.exists() && run_up.plan().limits_hold_from == 0;
  RrtConnect connect(query.problem);
  const auto begin_route = [&, from = has_rests ? to_rest.position(kInfinity) : Vec3::Zero()] {
    connect.begin(from, run_up.plan().motion.position(kInfinity), kInfinity, random);
  };
  if (has_rests) begin_route();
  // A stop of no duration adds no piece.
  to_rest = to_rest.part(0, kInfinity);
  const Trajectory from_rest = run_up.plan().motion.part(0, kInfinity).reversed();

  // RRT-Connect is far likelier to succeed, but only the tree can do without stopping, so it gets
  // one iteration in this many.
  constexpr int kIterationsPerTreeStep = 12;
  FirstPlan found;
  for (int round = 1; !best.exists(); ++round) {
    if (!has_rests || round % kIterationsPerTreeStep == 0) {
      tree.grow(query.problem);
      submit_tree_plan(query, tree, best);
    } else if (const std::optional<Route> route = connect.step(random)) {
      found.route_steps = round;
      co_await try_legs(query, to_rest, *route, from_rest, best);
      if (!best.exists()) {
        begin_route();
      } else if (to_rest.empty() && from_rest.empty()) {
        found.route = *route;
      }
    }
    co_await kPause;
  }
  co_return found;
}

}  // namespace crane_core
