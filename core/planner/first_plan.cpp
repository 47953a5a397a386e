#include "planner/first_plan.hpp"

#include <algorithm>
#include <utility>

#include "certification/clearance_proof.hpp"
#include "machine/fixed_rope.hpp"
#include "machine/time_reversal.hpp"
#include "planner/first_routes.hpp"
#include "planner/following.hpp"
#include "planner/stopping.hpp"
#include "planner/tour_finding.hpp"
#include "planner/tour_pool.hpp"
#include "search/leg.hpp"

namespace crane_core {
namespace {

// The job with time running backwards, as far as the run-up to the target must keep it.
Job job_of_run_up(Job job) {
  if (!job.is_setting_down) job.lift_column = std::exchange(job.set_down_column, std::nullopt);
  std::ranges::reverse(job.via);
  job.sag = {};
  return job;
}

// The tree knows nothing of a job's rules, so without rests only refinement can find a plan.
Task<FirstPlan> find_first_tour(const Query &query, bool has_rests, Trajectory to_rest,
                                Trajectory run_up, Random &random, Incumbent &best) {
  // Legs seldom fail on a free route, and more tries would only put off the answer.
  constexpr int kTours = 4;
  if (!has_rests) to_rest = run_up = {};
  const Vec3 from = to_rest.empty() ? query.start.position() : to_rest.position(kInfinity);
  const Vec3 to = run_up.empty() ? query.target()->position() : run_up.position(kInfinity);
  Job job = job_after(query.job_onward(), to_rest);
  const Job before_run_up = job_after(job_of_run_up(job), run_up);
  job.via.resize(before_run_up.via.size());
  if (before_run_up.first_column() == nullptr) job.set_down_column.reset();
  const std::optional<Itinerary> itinerary = itinerary_of(query.problem, job, from, to);
  const Trajectory from_rest = run_up.reversed();

  const Obstruction no_stop = best.obstruction;
  for (int tries = 0; itinerary && tries < kTours; ++tries) {
    // The map would give the same tour again.
    FreeSpace *map = tries == 0 ? query.map : nullptr;
    const Tour tour = co_await find_tour(query.problem, map, *itinerary, random, best.obstruction);
    if (tour.route.empty()) co_return FirstPlan();
    if (has_rests) co_await try_legs(query, to_rest, tour.route, from_rest, best);
    if (!best.exists()) {
      best.obstruction = no_stop;
      const TourPool pool(query.problem, nullptr, *itinerary, tour.places);
      Route route = tour.route;
      route.erase(std::unique(route.begin(), route.end()), route.end());
      // Ever slower, since a guide that is too quick is the likeliest cause of a failure.
      RefinementJob refinement{to_rest};
      refinement.guide.append(
          pool.guide_for(route, to_rest.empty() ? query.start : FlatState::at_rest(from),
                         run_up.empty() ? *query.target() : FlatState::at_rest(to))
              .time_scaled(1 + tries / 2.0));
      refinement.guide.append(from_rest);
      refinement.finish = Finish::kNone;
      refinement.is_hard = !has_rests;
      co_await refine(query, refinement, best);
    }
    if (best.exists()) co_return FirstPlan{false, tour.route, tour.steps, tour.places};
  }
  if (no_stop.kind == Obstruction::Kind::kUnknown) best.obstruction = {Obstruction::Kind::kJob};
  co_return FirstPlan();
}

}  // namespace

Task<> try_legs(const Query &query, Trajectory plan, const Route &route,
                const Trajectory &from_rest, Incumbent &best) {
  // More would overrun a deadline.
  constexpr size_t kLegsPerIteration = 8;
  // On a fixed rope one leg takes as long as those, and its length is left to the certificate.
  const bool is_rope_fixed = fixed_rope_of(query.machine()).has_value();
  // The run-up was certified with time reversed, and a leg may lean on an escape's easings.
  const bool is_proven = from_rest.empty() && !query.problem.exemptions().escape && !is_rope_fixed;
  Trajectory whole = is_proven ? query.lead_in : Trajectory();
  whole.append(plan);
  whole.reserve(whole.pieces().size() + kMostPiecesInLeg * route.size());
  const double legs_from = whole.duration();
  for (size_t i = 1; i < route.size(); ++i) {
    const auto leg = certified_leg(query.problem, route[i - 1], route[i], query.cache);
    if (!leg) co_return;
    whole.append(*leg);
    if (is_rope_fixed || i % kLegsPerIteration == 0) co_await kPause;
  }
  whole.append(from_rest);
  if (whole.duration() == legs_from && plan.empty()) co_return;
  if (is_proven) {
    submit_proven(query, whole, legs_from, best);
  } else {
    submit(query, whole, best);
  }
}

void submit_tree_plan(const Query &query, RrtStar &tree, Incumbent &best) {
  // Blending adds a little cost, which must not make the same plan look new again and again.
  const Trajectory &onward = best.plan().onward;
  const double to_beat =
      onward.empty() ? kInfinity : onward.cost(query.problem.snap_weight()) * (1 - kLeastGain);
  if (!(tree.best_cost() < to_beat)) return;
  // On a fixed rope the tree holds sketches. Projecting one takes long, and may fail.
  constexpr double kGainWorthProjecting = 0.003;
  if (fixed_rope_of(query.machine()) && !tree.has_gained(kGainWorthProjecting)) return;
  const Trajectory plan = tree.best_plan();
  if (!submit(query, plan, best).is_faulty()) return;
  const auto stale = std::ranges::find_if(
      plan.pieces(), [&](const Piece &edge) { return !is_piece_valid(query.problem, edge); });
  if (stale != plan.pieces().end()) tree.cut_best_plan_at(stale - plan.pieces().begin());
}

FirstPlan try_quick_plans(const Query &query, RrtStar &tree, Incumbent &best) {
  if (query.problem.job().shapes_path()) return {.is_warm = best.exists() && best.is_refined()};
  const bool has_branches = tree.tree().size() > 0;
  tree.begin_request(query.start, *query.target());
  if (best.exists()) return {.is_warm = best.is_refined()};
  if (has_branches && query.stages.tree) {
    tree.connect_ends(query.problem);
    submit_tree_plan(query, tree, best);
    if (best.exists()) return {.is_warm = !query.earlier};
  }
  // From rest to rest, the edge follows a line. Round a mast, a leg does so sooner and is quicker.
  const bool prefers_legs = query.start.is_at_rest() && query.target()->is_at_rest() &&
                            (query.machine().ratings().is_curved ||
                             !is_line_clear(query.problem.clearance_rule(), query.start.position(),
                                            query.target()->position()));
  if (!prefers_legs) try_direct_edge(query, best);
  return {};
}

Task<FirstPlan> find_first_plan(const Query &query, std::optional<Trajectory> stop, RrtStar &tree,
                                Random &random, Incumbent &best) {
  const bool has_job = query.problem.job().shapes_path();
  if (!has_job) tree.begin_request(query.start, *query.target());
  // With time running backwards, the run-up to the target is a stop.
  Query backwards = query.stopping_from(query.target()->reversed());
  if (!backwards.start.is_at_rest()) {
    backwards.problem =
        backwards.problem.with_machine(time_reversed(backwards.problem.shared_machine()));
  }
  if (has_job) backwards.problem = backwards.problem.with_job(job_of_run_up(query.job_onward()));
  Incumbent run_up;
  co_await come_to_rest(backwards, Finish::kNone, run_up, run_up.obstruction);
  const bool has_rests = stop && run_up.exists() && run_up.plan().verdict.limits_hold_from == 0;
  // A stop of no duration adds no piece.
  const Trajectory to_rest = stop ? stop->part(0, kInfinity) : Trajectory();
  if (has_job) {
    co_return co_await find_first_tour(query, has_rests, to_rest,
                                       run_up.plan().motion.part(0, kInfinity), random, best);
  }
  const Vec3 from = to_rest.empty() ? query.start.position() : to_rest.position(kInfinity);
  const Vec3 to = has_rests ? run_up.plan().motion.position(kInfinity) : from;
  const Trajectory from_rest = run_up.plan().motion.part(0, kInfinity).reversed();
  FirstRoutes routes(query.problem, query.map, from, to, random, best.obstruction);

  // Sampling for a route is far likelier to succeed, but only the tree can do without stopping, so
  // it gets one iteration for so many of those.
  constexpr int kSamplingsPerTreeStep = 12;
  // For so many, a route is put aside if it goes another way than the crane's. More would delay the
  // first plan.
  const int choosy_steps =
      best.keeps_route() && query.earlier && query.earlier->motion.duration() > 0 ? 48 : 0;
  Route put_aside;
  FirstPlan found;
  for (int tree_steps = 0, round = 1; !best.exists(); ++round) {
    // Every way to a resting target is a stop, and the tree is unlikely to find one where all else
    // failed.
    constexpr int kStepsWithoutHope = 500;
    const bool is_hopeless =
        best.obstruction.kind == Obstruction::Kind::kCannotStop && query.target()->is_at_rest();
    if (is_hopeless && round > kStepsWithoutHope) break;
    if (!has_rests || routes.sampling_steps() / kSamplingsPerTreeStep > tree_steps) {
      ++tree_steps;
      if (query.stages.tree) tree.grow(query.problem);
      submit_tree_plan(query, tree, best);
    } else if (!routes.step()) {
      break;
    }
    Route route = routes.take();
    if (routes.sampling_steps() >= choosy_steps) {
      if (route.empty()) route = std::exchange(put_aside, {});
    } else if (!route.empty() &&
               !RouteShaper(query.problem).is_same_way(route, route_along(query.earlier->motion))) {
      if (put_aside.empty()) put_aside = route;
      route.clear();
    }
    if (!route.empty()) {
      co_await try_legs(query, to_rest, route, from_rest, best);
      found.route_steps = routes.sampling_steps();
      if (best.exists() && to_rest.empty() && from_rest.empty()) found.route = std::move(route);
    }
    co_await kPause;
  }
  co_return found;
}

}  // namespace crane_core
