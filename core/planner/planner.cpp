#include "planner/planner.hpp"

#include <chrono>
#include <utility>

#include "planner/ends.hpp"
#include "planner/settling.hpp"

namespace crane_core {
namespace {

// For requests without a limit, in seconds. crane_planner.h documents these.
constexpr double kImprovingTime = 0.05;
constexpr double kReplanImprovingTime = 0.005;
constexpr double kLookingTime = 3;

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point began_ = Clock::now();
};

bool is_used_up(const Budget &budget, double seconds, uint64_t iterations) {
  return (budget.seconds > 0 && seconds >= budget.seconds) ||
         (budget.iterations > 0 && iterations >= budget.iterations);
}

RrtStar::Settings tree_settings(const PlannerSettings &settings) {
  // Beside refinement the tree only has to remember ways, and a small one is quicker to upkeep.
  constexpr size_t kNodesBesideRefinement = 2048;
  const size_t nodes = settings.method == Method::kTree ? SIZE_MAX : kNodesBesideRefinement;
  return {settings.rules.snap_weight, settings.seed, settings.max_tree_bytes, nodes,
          settings.threads};
}

}  // namespace

Planner::Planner(std::shared_ptr<const Machine> machine, const PlannerSettings &settings)
    : settings_(settings),
      machine_(std::move(machine)),
      world_(std::make_shared<World>()),
      tree_(machine_, tree_settings(settings)) {}

void Planner::abandon_search() {
  cancel();
  task_ = {};
  problem_.reset();
}

void Planner::set_payload(const Payload &payload) {
  machine_ = machine_->with_payload(payload);
  tree_.mark_stale({Vec3::Constant(-kInfinity), Vec3::Constant(kInfinity)});
  abandon_search();
}

void Planner::mark_edges_stale_near(const Box &filled) {
  if (filled.empty()) return;
  // The rope reaches an obstacle from any depth below it.
  const double lean = machine_->ratings().longest_rope * machine_->ratings().max_slope;
  Box centers = machine_->bodies()[kPayloadBody].bounds_around(filled);
  centers = centers.grown(settings_.rules.clearance).grown(Vec3(lean, lean, 0));
  centers.low.z() = -kInfinity;
  tree_.mark_stale(centers);
}

void Planner::adopt_tree(std::span<const Node> nodes, NodeId root, NodeId goal) {
  abandon_search();
  tree_.adopt(nodes, root, goal);
}

FlatState Planner::end_of(const std::optional<FlatState> &given,
                          const std::optional<FlatState> &last, bool fresh,
                          const char *name) const {
  if (!given && (!last || fresh)) {
    throw Refusal(Cause::kArgument, "request.", name, " is NULL, and there is no earlier ", name,
                  " to keep");
  }
  return settled(*machine_, *world_, given ? *given : *last, settings_.position_tolerance);
}

Ends Planner::ends_of(const Request &request) const {
  Ends ends;
  if (!request.takeover_time) {
    ends.start = end_of(request.start, last_start_, request.fresh, "start");
  } else if (adopted_.motion.empty()) {
    throw Refusal(Cause::kOutOfOrder, "there is no plan to take over from; plan first");
  } else {
    ends.start = without_rounding_error(*machine_, adopted_.motion.state(*request.takeover_time));
  }
  if (!request.stop) ends.target = end_of(request.target, last_target_, request.fresh, "target");
  return ends;
}

EarlierPlan Planner::earlier_for(const Request &request) const {
  if (request.fresh || adopted_.motion.empty()) return {};
  const std::optional<double> &takeover = request.takeover_time;
  return {takeover ? adopted_.motion.part(*takeover, kInfinity) : adopted_.motion,
          adopted_.motion.position(kInfinity), adopted_.record.easings, adopted_.is_refined,
          takeover.has_value()};
}

Query Planner::query_of(const Request &request, Problem problem) {
  Query query{std::move(problem), settings_.method, &cache_, &earlier_};
  if (request.fresh || !(request.takeover_time || query.start == last_start_)) return query;
  query.ongoing = earlier_.motion;
  query.is_ongoing_a_recovery =
      request.takeover_time.value_or(0) < adopted_.record.limits_hold_from;
  // With the stop that was certified after the plan, so that a stop request finds at least that.
  if (request.stop) query.ongoing.append(adopted_.record.runout);
  return query;
}

void Planner::begin(const Request &request) {
  const Stopwatch watch;
  const uint64_t cancellations = cancellations_;
  world_->index();
  Problem problem(machine_, world_, settings_.rules, ends_of(request));
  check_ends(problem, settings_.origin);

  // Only now, so that a refusal leaves the search under way alone.
  is_searching_ = false;
  cancellations_before_ = cancellations;
  task_ = {};
  if (request.fresh) {
    tree_.forget();
    requests_ = 0;
  }
  request_ = request;
  problem_ = problem;
  earlier_ = earlier_for(request);
  best_ = {};
  reported_revision_ = 0;
  Query query = query_of(request, std::move(problem));
  statistics_ = {};
  statistics_.cost_lower_bound = cost_lower_bound(query.problem, may_need_recovery(query));
  task_ = run_search(std::move(query), tree_, Random(~settings_.seed, requests_++), best_);
  is_searching_ = true;
  has_ended_ = false;
  statistics_.seconds = watch.seconds();
}

void Planner::require_search() const {
  if (!is_searching_) throw Refusal(Cause::kOutOfOrder, "no search is under way; begin one first");
}

bool Planner::is_spent(double seconds) const {
  const Budget &budget = request_.budget;
  const bool has_plan = best_plan().exists();
  if (has_plan && request_.first_plan) return true;
  if (budget.seconds > 0 || budget.iterations > 0) {
    return is_used_up(budget, seconds, statistics_.iterations);
  }
  if (!has_plan) return seconds >= kLookingTime;
  // The short limit holds only once the plan is refined, since a first plan is far slower to fly.
  const bool can_hurry = requests_ > 1 && (best_.is_refined() || settings_.method == Method::kTree);
  return seconds - statistics_.first_plan_seconds >=
         (can_hurry ? kReplanImprovingTime : kImprovingTime);
}

Progress Planner::step(const Budget &slice) {
  require_search();
  const Stopwatch watch;
  const double seconds_before = statistics_.seconds;
  for (uint64_t done = 1; !has_ended_ && !is_cancelled(); ++done) {
    has_ended_ = true;  // and stays so if the task throws
    const bool has_more = task_.step();
    const double seconds = watch.seconds();
    // The next iteration will take about as long, and is not begun if most of it would be late.
    const double lead = (seconds_before + seconds - statistics_.seconds) / 2;
    statistics_.seconds = seconds_before + seconds;
    ++statistics_.iterations;
    if (best_plan().exists()) {
      statistics_.first_plan_seconds = lesser(statistics_.first_plan_seconds, statistics_.seconds);
    }
    statistics_.is_exhausted = !has_more;
    has_ended_ = !has_more || is_spent(statistics_.seconds + (best_plan().exists() ? lead : 0));
    if (is_used_up(slice, seconds + lead, done)) break;
  }
  return progress();
}

Progress Planner::progress() const {
  require_search();
  if (is_cancelled()) return Progress::kCancelled;
  return has_ended_ ? Progress::kEnded : Progress::kUnderWay;
}

PlanRecord Planner::record() const {
  return {best_plan().easings, best_plan().limits_hold_from, best_.runout()};
}

std::optional<Report> Planner::report() {
  const Plan &plan = best_plan();
  if (!problem_ || !plan.exists() || is_cancelled()) return std::nullopt;
  if (reported_revision_ != best_.revision()) {
    const Stopwatch watch;
    report_ = report_on(problem_->with_exemptions({plan.easings}), plan.motion, 0,
                        {std::nullopt, plan.limits_hold_from, plan.grazed}, best_.runout());
    reported_revision_ = best_.revision();
    statistics_.seconds += watch.seconds();
  }
  return report_;
}

Progress Planner::finish() {
  require_search();
  const Stopwatch watch;
  is_searching_ = false;
  task_ = {};
  const std::optional<Problem> problem = std::exchange(problem_, std::nullopt);
  if (is_cancelled()) return Progress::kCancelled;
  const Plan &plan = best_plan();
  if (!plan.exists()) return Progress::kEnded;

  Adopted adopted{plan.motion, record(), best_.is_refined()};
  if (problem->target()) tree_.graft(plan.onward);
  adopted_ = std::move(adopted);
  last_start_ = problem->start();
  if (problem->target() || request_.fresh) last_target_ = problem->target();
  statistics_.seconds += watch.seconds();
  return Progress::kEnded;
}

Check Planner::check(const Subject &subject, double from, bool wants_report) {
  world_->index();
  return crane_core::check(machine_, world_, settings_.rules, subject, from, wants_report, cache_);
}

}  // namespace crane_core
