#include "planner/first_plan.hpp"

#include <algorithm>

#include "planner/settling.hpp"
#include "planner/stopping.hpp"
#include "search/rrt_connect.hpp"
#include "steering/leg.hpp"

namespace crane_core {
namespace {

void enter_tree(Search &search) {
  search.tree.set_ends(search.query.start, *search.query.target);
  search.is_in_tree = true;
}

void try_direct_edge(Search &search) {
  constexpr double kMostTimeScaling = 3;
  const Query &query = search.query;
  const LqmtMoves moves(query.start, *query.target, search.snap_weight);
  const double shortest = search.system.least_time(query.start, *query.target);
  if (const auto edge =
          certified_edge(search.system, moves, shortest, kInfinity, kMostTimeScaling)) {
    search.best.offer(Trajectory(moves.piece(edge->duration)));
  }
}

// For a target that has moved a little: the plan under way, with a new ending.
void try_new_ending(Search &search) {
  constexpr double kMostTimeScaling = 2;
  const Query &query = search.query;
  const Trajectory &ongoing = query.ongoing;
  if (!query.is_under_way || ongoing.empty()) return;
  if (!is_near_earlier_end(search, kInfinity, query.target->position())) return;
  const FlatState old_end = without_rounding_error(search.system.crane(), ongoing.state(kInfinity));
  const double step = search.system.response_time(old_end.position());
  for (double replaced = step; replaced < std::min(ongoing.duration(), 20 * step); replaced *= 2) {
    Trajectory plan = ongoing.part(0, ongoing.duration() - replaced);
    const LqmtMoves moves(plan.state(kInfinity), *query.target, search.snap_weight);
    const double budget = search.best.plan().cost - plan.cost(search.snap_weight);
    if (const auto edge =
            certified_edge(search.system, moves, replaced, budget, kMostTimeScaling)) {
      plan.append(moves.piece(edge->duration));
      search.best.offer(plan);
    }
  }
  if (search.best.exists() || !old_end.is_at_rest() || !query.target->is_at_rest()) return;
  if (const auto leg = certified_leg(search.system, old_end.position(), query.target->position(),
                                     search.snap_weight)) {
    Trajectory plan = ongoing;
    plan.append(*leg);
    search.best.offer(plan);
  }
}

Task try_legs(Search &search, Trajectory plan, Route route, const Trajectory &from_rest) {
  constexpr size_t kLegsPerIteration = 4;
  for (size_t i = 1; i < route.size(); ++i) {
    const auto leg = certified_leg(search.system, route[i - 1], route[i], search.snap_weight);
    if (!leg) co_return;
    plan.append(*leg);
    if (i % kLegsPerIteration == 0) co_await kPause;
  }
  plan.append(from_rest);
  if (!plan.empty()) search.best.offer(plan);
}

}  // namespace

void offer_tree_plan(Search &search) {
  // Blending adds a little cost, which must not make the same plan look new again and again.
  const double to_beat = search.best.onward().empty()
                             ? kInfinity
                             : search.best.onward().cost(search.snap_weight) * (1 - 1e-6);
  if (!(search.tree.best_cost() < to_beat)) return;
  const Trajectory plan = search.tree.best_plan();
  if (search.best.offer(plan) != Incumbent::Verdict::kFaulty) return;
  if (const auto fault = search.system.find_fault(plan)) {
    search.tree.cut_best_plan_at(plan.piece_at(fault->time));
  }
}

Task try_quick_plans(Search &search) {
  const bool has_branches = search.tree.tree().size() > 0;
  enter_tree(search);
  search.is_warm = search.best.exists();
  if (!search.is_warm) try_new_ending(search);
  if (has_branches && !search.best.exists()) {
    search.tree.connect_ends();
    offer_tree_plan(search);
    search.is_warm = search.best.exists() && search.query.earlier.motion.empty();
  }
  if (!search.best.exists()) try_direct_edge(search);
  co_await kPause;
}

Task find_first_plan(Search &search, Trajectory to_rest) {
  enter_tree(search);
  // With time running backwards, leaving the target is a stop.
  const FlatState reversed = search.query.target->reversed();
  Incumbent leaving = search.new_incumbent(reversed, std::nullopt);
  co_await come_to_rest(search, reversed, Trajectory(), Finish::kNone, leaving);
  const bool can_scout =
      !to_rest.empty() && leaving.exists() && leaving.plan().limits_hold_from == 0;
  RrtConnect scout(search.system);
  const auto begin_scouting = [&, from = can_scout ? to_rest.position(kInfinity) : Vec3::Zero()] {
    scout.begin(from, leaving.plan().motion.position(kInfinity), kInfinity, search.random);
  };
  if (can_scout) begin_scouting();
  // A stop of no duration adds no piece.
  to_rest = to_rest.part(0, kInfinity);
  const Trajectory from_rest = leaving.plan().motion.part(0, kInfinity).reversed();

  // The scout is far likelier to succeed, but only the tree can do without stopping.
  constexpr int kScoutingPerBatch = 12;
  for (int round = 1; !search.best.exists(); ++round) {
    if (!can_scout || round % kScoutingPerBatch == 0) {
      search.tree.grow();
      offer_tree_plan(search);
    } else if (const auto route = scout.step(search.random)) {
      search.scouting_steps = round;
      co_await try_legs(search, to_rest, *route, from_rest);
      if (!search.best.exists()) {
        begin_scouting();
      } else if (to_rest.empty() && from_rest.empty()) {
        search.first_route = *route;
      }
    }
    co_await kPause;
  }
}

}  // namespace crane_core
