#include "planner/improvement.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "planner/detours.hpp"
#include "planner/prefetch.hpp"
#include "planner/refining.hpp"
#include "planner/route_source.hpp"
#include "planner/sweep.hpp"
#include "refinement/guide.hpp"

namespace crane_core {
namespace {

// Looks for another route in a round. More find rare routes sooner, and leave less time to refine.
constexpr int kRoutesPerRound = 4;
// Rounds without a gain before the search has converged. Fewer miss rare routes, and more burn time
// on a plan that is already the best.
constexpr int kPatience = 10;
// Rounds without a gain before a crane in flight has its leader polished. Any sooner, it may pass a
// better way meanwhile.
constexpr int kPolishAfter = 2;
// Routes that wait for refinement while more are sought. Fewer leave other threads idle, and more
// are judged by a leader that is out of date.
constexpr size_t kRivalsAhead = 3;
// Share of the cost. A route must beat the leader by more than coarse refinements differ by chance.
constexpr double kLeadersMargin = 0.003;
// Likewise to take a crane that is under way off its route. With less, noise could decide which
// side of a pillar it passes; with more, a poor first route would stay.
constexpr double kRivalsMargin = 0.02;

// A route's refinement, with all that it touches, so that any thread can do it.
struct Rival {
  Rival(Query its_query, RefinementJob its_job, Incumbent so_far)
      : query(std::move(its_query)), job(std::move(its_job)), best(std::move(so_far)) {}

  Query query;
  RefinementJob job;
  Incumbent best;
  Refined refined{};
  std::optional<Prefetch> work{};

  Task<> run() { refined = co_await refine(query, job, best); }
};

// Refines routes on a coarse spline, and each new leader on a fine one. A long move is refined in
// windows, and other routes only where they differ from it.
class RouteContest {
 public:
  RouteContest(const Query &query, const FirstPlan &first, Random &random, Incumbent &best)
      : query_(query),
        random_(random),
        best_(best),
        pool_(route_source_for(query, first.via_places)) {}

  Task<> run(const FirstPlan &first) {
    const Trajectory first_plan = best_.plan().onward;
    Route first_route = first.route.empty() ? route_along(first_plan) : first.route;
    const bool is_straight = pool_->is_direct() && !query_.problem.job().shapes_path();
    if (!is_straight && needs_windows(query_, first_route)) {
      co_await begin_with_windows(std::move(first_route));
    } else {
      co_await begin_with_spline(first.is_warm, first_plan, std::move(first_route));
    }
    co_await adapt_spare_routes();

    for (int round = 0; idle_rounds_ < kPatience; ++round, ++idle_rounds_) {
      const bool has_leader = leader_cost_ < kInfinity;
      if (has_leader && !query_.stages.rivals) break;
      if (!pool_->is_direct() && (round > 0 || has_leader || explores_first())) {
        co_await explore(first.route_steps);
      }
      co_await take_up_routes();
      // No route has refined, so start from the first plan, which is slow but feasible.
      if (round == 1 && leader_cost_ == kInfinity && !first.is_warm)
        co_await enter(first_plan, GuideKind::kRough);
      if (!is_hurried() || idle_rounds_ >= kPolishAfter || pool_->is_direct()) co_await polish();
      if (pool_->is_direct() && round > 0) break;
    }
    while (!rivals_.empty()) co_await judge_next_rival();
    co_await polish();
  }

 private:
  double cost_to_beat() const { return best_.plan().onward_cost; }
  double route_bound() const {
    // A route turns sharply where a spline rounds the corner, and a swinging load may outrun its
    // drives. So on a long way, a move can be this much quicker than its route.
    constexpr double kLong = 1.08;
    constexpr double kShort = 1.0;
    return cost_to_beat() * (is_long_ ? kLong : kShort);
  }
  double margin() const {
    return best_.keeps_route() && leader_cost_ < kInfinity ? kRivalsMargin : 0;
  }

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

  Task<> begin_with_spline(bool is_warm, const Trajectory &first_plan, Route first_route) {
    if (is_warm && is_hurried()) {
      leader_ = first_plan;
      leader_cost_ = cost_to_beat();
      pool_->note_refined(leader_, leader_cost_);
    } else if (is_warm) {
      co_await enter(first_plan, GuideKind::kNear);
    } else if (is_like_earlier() && (!is_hurried() || query_.earlier->is_refined)) {
      co_await bend_earlier();
    }
    if (!is_hurried()) co_await polish();
    co_await pool_->add(std::move(first_route), random_);
  }

  // A first route is only near the shortest. Other threads begin on it all the same, while this one
  // looks for the shortest.
  Task<> begin_with_windows(Route first_route) {
    // Share of the first route's time. Much the same route is not worth new legs.
    constexpr double kShorter = 0.99;
    const RouteShaper shaper(query_.problem);
    const double first_time = shaper.time(first_route);
    std::optional<WindowSweep> sweep(std::in_place, query_, best_.plan(), best_);
    co_await sweep->cut_up();
    const bool may_switch = has_resting_ends() && !best_.keeps_route() && !best_.is_refined();
    if (may_switch) {
      co_await pool_->add(first_route, random_);
      const std::optional<Route> route = pool_->take_promising(kInfinity);
      if (route && !needs_windows(query_, *route)) {
        sweep.reset();
        co_await enter_route(*route);
        co_await polish();
        if (leader_cost_ < kInfinity) co_return;
        sweep.emplace(query_, best_.plan(), best_);
      } else if (route && shaper.time(*route) < kShorter * first_time) {
        Incumbent legs;
        co_await try_legs(query_, {}, *route, {}, legs);
        if (legs.exists()) sweep.emplace(query_, legs.plan(), best_);
      } else if (route && !shaper.is_same_way(*route, first_route)) {
        passed_over_ = route;
      }
    }
    is_long_ = true;
    co_await sweep->run();
    note_long_leader();
    if (!may_switch) co_await pool_->add(std::move(first_route), random_);
  }

  bool has_resting_ends() const {
    return query_.start.is_at_rest() && query_.target()->is_at_rest();
  }

  void note_long_leader() {
    leader_cost_ = cost_to_beat();
    pool_->note_refined(best_.plan().onward, leader_cost_);
  }

  Task<> adapt_spare_routes() {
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

  std::optional<Route> next_route() {
    std::optional<Route> route = std::exchange(passed_over_, std::nullopt);
    if (!route) route = pool_->take_promising(route_bound());
    // Every third idle round, since a route that resembles a tried one is mostly no better.
    if (!route && idle_rounds_ % 3 == 1) route = pool_->take_lookalike(route_bound());
    keep_spare_routes();
    return route;
  }

  // A tour's next route depends on how the last one did, and a crane in flight cannot wait.
  bool queues_rivals() const {
    return leader_cost_ < kInfinity && !is_long_ && !is_hurried() &&
           !query_.problem.job().shapes_path();
  }

  Task<> take_up_routes() {
    if (!queues_rivals()) {
      const std::optional<Route> route = next_route();
      if (route && is_long_) co_await try_detours(*route);
      if (route && !is_long_) co_await enter_route(*route);
      co_return;
    }
    while (rivals_.size() < kRivalsAhead) {
      const std::optional<Route> route = next_route();
      if (!route) break;
      const Trajectory guide = pool_->guide_for(*route, query_.start, *query_.target());
      Rival &rival = rivals_.emplace_back(query_, coarse_job(guide, GuideKind::kRough), best_);
      rival.query.cache = nullptr;
      rival.best.demand_gain(margin());
      rival.work.emplace(query_.threads, rival.run());
    }
    if (!rivals_.empty()) co_await judge_next_rival();
  }

  Task<> judge_next_rival() {
    Rival &rival = rivals_.front();
    co_await rival.work->join();
    best_.demand_gain(margin());
    best_.take_if_better(rival.best.plan());
    best_.demand_gain(0);
    judge(std::move(rival.refined));
    rivals_.pop_front();
  }

  Task<> try_detours(const Route &route) {
    const double cost_before = cost_to_beat();
    const Trajectory plan = best_.plan().onward;
    const std::vector<Detour> detours = co_await detours_of(query_.problem, route, plan);
    for (const Detour &detour : detours) {
      if (!is_worth_trying(detour)) continue;
      // Of the part that it replaces.
      best_.demand_gain(margin() * (detour.to - detour.from) / plan.duration());
      WindowSweep sweep(query_, best_.plan(), detour, best_);
      co_await sweep.run();
      best_.demand_gain(0);
    }
    if (cost_to_beat() == cost_before) co_return;
    note_long_leader();
    if (leader_cost_ < (1 - kLeadersMargin) * cost_before) idle_rounds_ = 0;
  }

  bool is_worth_trying(const Detour &detour) {
    // A factor on the plan's time. Refinement rounds a route's corners, which saves up to this.
    constexpr double kLongest = 1.05;
    const RouteShaper shaper(query_.problem);
    if (shaper.time(detour.route) > kLongest * (detour.to - detour.from)) return false;
    const auto is_same = [&](const Route &tried) {
      const double apart = shaper.time(tried.front(), detour.route.front()) +
                           shaper.time(tried.back(), detour.route.back());
      return apart < (detour.to - detour.from) / 4 && shaper.is_same_way(tried, detour.route);
    };
    if (std::ranges::any_of(tried_detours_, is_same)) return false;
    tried_detours_.push_back(detour.route);
    return true;
  }

  Task<> enter_route(const Route &route) {
    const Trajectory guide = pool_->guide_for(route, query_.start, *query_.target());
    co_await enter(guide, GuideKind::kRough);
    // Rules can leave a spline no room, and the first plan's route was never shortened.
    if (query_.problem.job().shapes_path() && leader_cost_ == kInfinity && has_resting_ends()) {
      co_await try_legs(query_, {}, route, {}, best_);
    }
  }

  Task<> bend_earlier() {
    const Trajectory &earlier = query_.earlier->motion;
    const Trajectory guide = guide_bent_to(query_.machine(), earlier, query_.start.position(),
                                           query_.target()->position());
    co_await enter(guide, GuideKind::kNear, &earlier);
  }

  RefinementJob coarse_job(const Trajectory &guide, GuideKind kind) const {
    RefinementJob job{guide, kind, Finish::kEnoughToCompare, (1 - margin()) * leader_cost_};
    job.needs_whole_escape = needs_whole_escape_;
    return job;
  }

  Task<> enter(const Trajectory &guide, GuideKind kind, const Trajectory *clear_way = nullptr) {
    RefinementJob job = coarse_job(guide, kind);
    job.clear_way = clear_way;
    best_.demand_gain(margin());
    Refined refined = co_await refine(query_, job, best_);
    // One failure may well be the guide's.
    if (!refined.is_sound && leader_cost_ == kInfinity && query_.problem.exemptions().escape &&
        ++failed_escapes_ == 2) {
      job.needs_whole_escape = needs_whole_escape_ = true;
      refined = co_await refine(query_, job, best_);
    }
    best_.demand_gain(0);
    judge(std::move(refined));
  }

  void judge(Refined refined) {
    pool_->note_refined(refined.spline, refined.cost);
    if (!refined.is_sound) return;
    best_.note_refined();
    if (refined.cost > (1 - std::max(margin(), kLeadersMargin)) * leader_cost_) return;
    leader_ = std::move(refined.spline);
    leader_cost_ = refined.cost;
    idle_rounds_ = 0;
  }

  Task<> polish() {
    if (leader_.empty() || !query_.stages.polish) co_return;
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
      co_await pool_->find(route_bound(), steps, random_);
      keep_spare_routes();
    }
  }

  const Query &query_;
  Random &random_;
  Incumbent &best_;
  std::unique_ptr<RouteSource> pool_;
  Trajectory leader_;  // the best coarse result, until it is polished
  double leader_cost_ = kInfinity;
  std::deque<Rival> rivals_;
  std::optional<Route> passed_over_;  // taken from the pool, but not yet tried
  bool is_long_ = false;
  std::vector<Route> tried_detours_;
  int idle_rounds_ = 0;
  int failed_escapes_ = 0;
  bool needs_whole_escape_ = false;
};

}  // namespace

Task<> grow_tree(const Query &query, RrtStar &tree, Incumbent &best) {
  tree.graft(best.plan().onward);
  while (true) {
    tree.grow(query.problem);
    best.demand_gain(best.keeps_route() ? kRivalsMargin : 0);
    submit_tree_plan(query, tree, best);
    best.demand_gain(0);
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

Task<> refine_best_routes(const Query &query, const FirstPlan &first, Random &random,
                          Incumbent &best) {
  RouteContest contest(query, first, random, best);
  co_await contest.run(first);
}

}  // namespace crane_core
