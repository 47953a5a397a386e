#include "planner/improvement.hpp"

#include <algorithm>
#include <utility>

#include "planner/refining.hpp"
#include "planner/route_source.hpp"
#include "refinement/guide.hpp"

namespace crane_core {
namespace {

// Runs of RRT-Connect in a round. More find rare routes sooner, and leave less time to refine.
constexpr int kRoutesPerRound = 4;
// Rounds without a gain before the search has converged. Fewer miss rare routes, and more burn time
// on a plan that is already the best.
constexpr int kPatience = 10;
// Likewise before the leader is polished. Any sooner, the work is often lost to a better route.
constexpr int kPolishAfter = 2;
// Shares of the cost. A route must beat the leader by more than coarse refinements differ by
// chance, and a plan from the tree by enough to be a new route at all.
constexpr double kLeadersMargin = 0.003;
constexpr double kNewRoutesMargin = 0.01;
// Likewise to take a crane that is under way off its route. With less, noise could decide which
// side of a pillar it passes; with more, a poor first route would stay.
constexpr double kRivalsMargin = 0.02;

void submit_rival_from_tree(const Query &query, RrtStar &tree, Incumbent &best) {
  best.demand_gain(best.keeps_route() ? kRivalsMargin : 0);
  submit_tree_plan(query, tree, best);
  best.demand_gain(0);
}

// Refines routes on a coarse spline, and the best of them on a fine one.
class RouteContest {
 public:
  RouteContest(const Query &query, const FirstPlan &first, RrtStar &tree, Random &random,
               Incumbent &best)
      : query_(query),
        tree_(tree),
        random_(random),
        best_(best),
        pool_(route_source_for(query, first.via_places)) {}

  Task<> run(const FirstPlan &first) {
    const Trajectory first_plan = best_.plan().onward;
    co_await begin_with(first, first_plan);
    for (int round = 0; idle_rounds_ < kPatience; ++round, ++idle_rounds_) {
      if (!pool_->is_direct() && (round > 0 || leader_cost_ < kInfinity || explores_first())) {
        co_await explore(first.route_steps);
      }
      keep_spare_routes();
      std::optional<Route> route = pool_->take_promising(cost_to_beat());
      // Every third idle round, since a route that resembles a tried one is mostly no better.
      if (!route && idle_rounds_ % 3 == 1) route = pool_->take_lookalike(cost_to_beat());
      co_await enter_route(route);
      keep_spare_routes();
      // No route has refined, so start from the first plan, which is slow but feasible.
      if (round == 1 && leader_cost_ == kInfinity && !first.is_warm)
        co_await enter(first_plan, GuideKind::kRough);
      if (!leader_.empty() && (idle_rounds_ >= kPolishAfter || pool_->is_direct()))
        co_await polish();
      if (pool_->is_direct() && leader_.empty() && round > 0) break;
    }
  }

 private:
  double cost_to_beat() const { return best_.plan().onward_cost; }

  // The crane flies on meanwhile, and every way that it passes is lost. So finding the best route
  // comes before making the most of this one.
  bool is_hurried() const { return query_.flight_per_iteration > 0; }

  // Refining a poor route takes longer than looking for others, but the first plan is slow to fly.
  bool explores_first() const {
    constexpr double kIterationsToExplore = 40;
    constexpr double kAffordableShare = 0.02;  // of the first plan's cost
    return is_hurried() &&
           kIterationsToExplore * query_.flight_per_iteration < kAffordableShare * cost_to_beat();
  }

  Task<> begin_with(const FirstPlan &first, const Trajectory &first_plan) {
    if (first.is_warm && is_hurried()) {
      leader_ = first_plan;
      leader_cost_ = cost_to_beat();
      pool_->note_refined(leader_, leader_cost_);
    } else if (first.is_warm) {
      co_await enter(first_plan, GuideKind::kNear);
    } else if (is_like_earlier() && (!is_hurried() || query_.earlier->is_refined)) {
      co_await bend_earlier();
    }
    // The crane is flying this route meanwhile.
    if (!is_hurried() && best_.keeps_route() && !leader_.empty()) co_await polish();
    Route first_route = first.route.empty() ? route_along(first_plan) : first.route;
    co_await pool_->add(std::move(first_route), random_);
    if (query_.spare_routes == nullptr) co_return;
    for (const Route &route : *query_.spare_routes) co_await pool_->adapt(route, random_);
  }

  void keep_spare_routes() {
    if (query_.spare_routes != nullptr) *query_.spare_routes = pool_->untaken();
  }

  bool is_like_earlier() const {
    return is_near_earlier_end(query_, 0, query_.start.position()) &&
           continues(query_.problem.job(), query_.earlier->record.job) &&
           is_near_earlier_end(query_, kInfinity, query_.target()->position());
  }

  Task<> enter_route(std::optional<Route> route) {
    if (!route) co_return;
    const Trajectory guide = pool_->guide_for(*route, query_.start, *query_.target());
    co_await enter(guide, GuideKind::kRough);
    // Rules can leave a spline no room, and the first plan's route was never shortened.
    if (query_.problem.job().shapes_path() && leader_cost_ == kInfinity &&
        query_.start.is_at_rest() && query_.target()->is_at_rest()) {
      co_await try_legs(query_, {}, *route, {}, best_);
    }
  }

  Task<> bend_earlier() {
    const Trajectory &earlier = query_.earlier->motion;
    const Trajectory guide = guide_bent_to(query_.machine(), earlier, query_.start.position(),
                                           query_.target()->position());
    co_await enter(guide, GuideKind::kNear, &earlier);
  }

  Task<> enter(const Trajectory &guide, GuideKind kind, const Trajectory *clear_way = nullptr) {
    const double margin = best_.keeps_route() && leader_cost_ < kInfinity ? kRivalsMargin : 0;
    RefinementJob job{guide, kind, Finish::kEnoughToCompare, (1 - margin) * leader_cost_,
                      clear_way};
    job.needs_whole_escape = needs_whole_escape_;
    best_.demand_gain(margin);
    Refined refined = co_await refine(query_, job, best_);
    // One failure may well be the guide's.
    if (!refined.is_sound && leader_cost_ == kInfinity && query_.problem.exemptions().escape &&
        ++failed_escapes_ == 2) {
      job.needs_whole_escape = needs_whole_escape_ = true;
      refined = co_await refine(query_, job, best_);
    }
    best_.demand_gain(0);
    pool_->note_refined(refined.spline, refined.cost);
    if (!refined.is_sound) co_return;
    best_.note_refined();
    if (refined.cost > (1 - std::max(margin, kLeadersMargin)) * leader_cost_) co_return;
    leader_ = std::move(refined.spline);
    leader_cost_ = refined.cost;
    idle_rounds_ = 0;
  }

  Task<> polish() {
    RefinementJob job{std::exchange(leader_, {}), GuideKind::kRefined, Finish::kFull,
                      cost_to_beat()};
    job.needs_whole_escape = needs_whole_escape_;
    co_await refine(query_, job, best_);
  }

  Task<> explore(int first_route_steps) {
    // Where one route was hard to find, others will be too. The cap keeps a round from stalling.
    constexpr int kFewestSteps = 16;
    constexpr int kStepCap = 256;
    const int steps = std::clamp(2 * first_route_steps, kFewestSteps, kStepCap);
    for (int i = 0; i < kRoutesPerRound; ++i) {
      co_await pool_->find(cost_to_beat(), steps, random_);
      keep_spare_routes();
    }
    if (is_hurried() || query_.problem.job().shapes_path()) co_return;
    // Grafting makes the best cost the tree's bound, so whatever it still finds is cheaper.
    tree_.graft(best_.plan().onward);
    for (int i = 0; i < RrtStar::kStepsPerBatch; ++i) {
      tree_.grow(query_.problem);
      co_await kPause;
    }
    const double cost_before = best_.plan().cost;
    submit_rival_from_tree(query_, tree_, best_);
    if (best_.plan().cost < (1 - kNewRoutesMargin) * cost_before)
      co_await enter(best_.plan().onward, GuideKind::kNear);
  }

  const Query &query_;
  RrtStar &tree_;
  Random &random_;
  Incumbent &best_;
  std::unique_ptr<RouteSource> pool_;
  Trajectory leader_;  // the best coarse result, until it is polished
  double leader_cost_ = kInfinity;
  int idle_rounds_ = 0;
  int failed_escapes_ = 0;
  bool needs_whole_escape_ = false;
};

}  // namespace

Task<> grow_tree(const Query &query, RrtStar &tree, Incumbent &best) {
  tree.graft(best.plan().onward);
  while (true) {
    tree.grow(query.problem);
    submit_rival_from_tree(query, tree, best);
    co_await kPause;
  }
}

Task<> refine_through_recovery(const Query &query, const FirstPlan &first, Random &random,
                               Incumbent &best) {
  const std::unique_ptr<RouteSource> routes = route_source_for(query, first.via_places);
  co_await routes->add(route_along(best.plan().motion), random);
  const std::optional<Route> route = routes->take_promising(kInfinity);
  if (!route) co_return;
  // A guide sets off slowly, but this load gets as far as the known recovery takes it.
  const Trajectory guide = routes->guide_for(*route, query.start, *query.target());
  const double recovered = best.plan().verdict.limits_hold_from;
  if (guide.empty() || recovered == 0) co_return;
  // Via points may lead back to this place later on.
  const double latest = guide.duration() / (query.problem.job().via.empty() ? 1 : 2);
  const double time = time_nearest(guide.part(0, latest), best.plan().motion.position(recovered));
  if (!(time > 0)) co_return;
  RefinementJob job{guide.part(0, time).time_scaled(recovered / time)};
  job.guide.append(guide.part(time, kInfinity));
  job.finish = Finish::kEnoughToCompare;
  job.to_beat = best.plan().cost;
  job.recovers = true;
  co_await refine(query, job, best);
}

Task<> refine_best_routes(const Query &query, const FirstPlan &first, RrtStar &tree, Random &random,
                          Incumbent &best) {
  RouteContest contest(query, first, tree, random, best);
  co_await contest.run(first);
}

}  // namespace crane_core
