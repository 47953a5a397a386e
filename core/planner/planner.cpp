#include "planner/planner.hpp"

#include <algorithm>
#include <chrono>

#include "planner/ends.hpp"
#include "planner/settling.hpp"

namespace crane_core {
namespace {

// For requests without a limit, in seconds.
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
  return {settings.snap_weight, settings.seed, settings.max_tree_bytes, nodes, settings.threads};
}

}  // namespace

Planner::Planner(const Crane &crane, const PlannerSettings &settings)
    : settings_(settings),
      system_(crane, world_, settings.clearance),
      tree_(system_, tree_settings(settings)) {}

void Planner::set_payload(const Payload &payload) {
  system_.set_payload(payload);
  tree_.mark_stale({Vec3::Constant(-kInfinity), Vec3::Constant(kInfinity)});
  cancel();
}

void Planner::mark_edges_stale_near(const Box &filled) {
  if (filled.empty()) return;
  // The rope reaches an obstacle from any depth below it.
  const double lean = crane().drives[kHoist].highest * crane().max_slope;
  Box centers = system_.surroundings().payload_reach(filled).grown(Vec3(lean, lean, 0));
  centers.low.z() = -kInfinity;
  tree_.mark_stale(centers);
}

void Planner::adopt_tree(std::span<const Node> nodes, NodeId root, NodeId goal) {
  cancel();
  tree_.adopt(nodes, root, goal);
}

Query Planner::query_of(const Request &request) const {
  const auto given_or_last = [&](const std::optional<FlatState> &given,
                                 const std::optional<FlatState> &last, const char *name) {
    if (given || (last && !request.fresh)) {
      return settled(system_.surroundings(), given ? *given : *last, settings_.position_tolerance);
    }
    throw Refusal(Cause::kArgument, "request.", name, " is NULL, and there is no earlier ", name,
                  " to keep");
  };
  Query query;
  if (request.takeover_time) {
    if (adopted_.motion.empty()) {
      throw Refusal(Cause::kOutOfOrder, "there is no plan to take over from; plan first");
    }
    query.start = without_rounding_error(crane(), adopted_.motion.state(*request.takeover_time));
    query.ongoing = adopted_.motion.part(*request.takeover_time, kInfinity);
    query.is_under_way = true;
  } else {
    query.start = given_or_last(request.start, last_start_, "start");
    if (query.start == last_start_) query.ongoing = adopted_.motion;
  }
  if (request.fresh) {
    query.ongoing = {};
  } else {
    query.earlier = {query.is_under_way ? query.ongoing : adopted_.motion, adopted_.landing,
                     adopted_.is_refined};
  }
  if (!request.stop) query.target = given_or_last(request.target, last_target_, "target");
  return query;
}

void Planner::begin(const Request &request) {
  const Stopwatch watch;
  const uint64_t cancellations = cancellations_;
  world_.index();
  Query query = query_of(request);
  // On a system of its own, so that a refusal leaves the search under way alone.
  CraneSystem trial(crane(), world_, settings_.clearance);
  trial.set_ends(query.start.position(), query.target_position());
  check_end(trial, query.start, Cause::kStart, settings_.origin);
  if (query.target) check_end(trial, *query.target, Cause::kTarget, settings_.origin);

  is_searching_ = false;
  cancellations_before_ = cancellations;
  task_ = Task();
  if (request.fresh) {
    tree_.forget();
    requests_ = 0;
  }
  request_ = request;
  request_.start = query.start;
  request_.target = query.target;
  search_.emplace(Search{system_, tree_, settings_.method, settings_.snap_weight,
                         Random(~settings_.seed, requests_++), std::move(query)});
  search_->set_ends();
  task_ = run_search(*search_);
  is_searching_ = true;
  has_ended_ = false;
  statistics_ = {};
  statistics_.cost_lower_bound = cost_lower_bound(*search_);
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
  // A first plan can take three times as long to fly as a refined one, so that is worth the wait.
  const bool can_hurry =
      requests_ > 1 && (search_->is_refined || settings_.method == Method::kTree);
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

Progress Planner::finish() {
  require_search();
  const Stopwatch watch;
  is_searching_ = false;
  task_ = Task();
  if (is_cancelled()) return Progress::kCancelled;
  const Plan &plan = best_plan();
  if (!plan.exists()) return Progress::kEnded;

  Trajectory motion = plan.motion;
  if (search_->is_in_tree) tree_.graft(search_->best.onward());
  adopted_ = {std::move(motion), search_->landing, search_->is_refined};
  last_start_ = request_.start;
  if (request_.target || request_.fresh) last_target_ = request_.target;
  statistics_.seconds += watch.seconds();
  return Progress::kEnded;
}

std::optional<Fault> Planner::check(const Trajectory &trajectory, double from,
                                    const std::optional<Allowances> &allowances) {
  world_.index();
  CraneSystem system(crane(), world_, settings_.clearance);
  system.set_ends(trajectory.position(0), trajectory.position(kInfinity),
                  allowances ? allowances->landing : std::nullopt);
  from = std::clamp(from, 0.0, trajectory.duration());
  Trajectory rest = trajectory.part(from, kInfinity);
  if (rest.empty()) rest.append(Piece::coasting(trajectory.state(from), 0));
  double hold_from = allowances ? allowances->limits_hold_from : 0;
  if (!allowances && needs_recovery(system, trajectory.state(0)) &&
      !needs_recovery(system, trajectory.state(kInfinity))) {
    hold_from = system.limits_hold_from(trajectory);
  }
  auto fault = system.find_fault(rest, hold_from - from, true);
  if (fault) fault->time += from;
  return fault;
}

}  // namespace crane_core
