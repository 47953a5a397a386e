#include "our_planner.hpp"

namespace crane_compare {
namespace {

Run run_of(double seconds, const crane_result &result) {
  return {seconds,
          result.duration,
          result.cost,
          static_cast<double>(result.tree_nodes),
          static_cast<double>(result.tree_bytes),
          (result.flags & CRANE_RESULT_CONVERGED) != 0,
          result.cause};
}

}  // namespace

crane::Planner planner_for(const Scene &scene, int seed, uint32_t method, uint32_t threads) {
  crane_config config = scene.config;
  config.seed = static_cast<uint64_t>(seed);
  config.method = method;
  config.threads = threads;
  crane::Planner planner(config);
  planner.add_obstacles(scene.obstacles);
  return planner;
}

crane_request request_for(const crane_state *start, const crane_state *target, double time_limit,
                          uint32_t flags) {
  auto request = crane::make<crane_request>();
  request.flags = time_limit == kFirstPlan ? flags | CRANE_REQUEST_FIRST_PLAN : flags;
  request.start = start;
  request.target = target;
  request.time_limit = time_limit;
  return request;
}

crane_request fresh_request(const Scene &scene, double time_limit) {
  return request_for(&scene.start, &scene.target, time_limit, CRANE_REQUEST_FRESH);
}

Run timed(crane::Planner &planner, const crane_request &request) {
  const Stopwatch stopwatch;
  const crane::Outcome outcome = planner.try_replan(request);
  const double seconds = stopwatch.seconds();
  if (!outcome.ok() && outcome.status != CRANE_NO_PLAN) {
    throw crane::Error(outcome.status, outcome.message);
  }
  return run_of(seconds, outcome.result);
}

Run timed_plan(const Scene &scene, int seed, double time_limit, uint32_t method) {
  crane::Planner planner = planner_for(scene, seed, method);
  return timed(planner, fresh_request(scene, time_limit));
}

Trace::Trace(crane::Planner &planner, const crane_request &request, double enough) {
  auto result = crane::make<crane_result>();
  const Stopwatch stopwatch;
  planner.begin(request);
  for (bool searching = true; searching && cost_at(kNever) > enough;) {
    searching = planner.step(0, next_slice(result), &result);
    if (result.cost < cost_at(kNever)) improvements_.push_back(run_of(stopwatch.seconds(), result));
  }
}

double Trace::cost_at(double seconds) const {
  const auto latest = std::find_if(improvements_.rbegin(), improvements_.rend(),
                                   [&](const Run &run) { return run.seconds <= seconds; });
  return latest == improvements_.rend() ? kNever : latest->cost;
}

double Trace::seconds_to_reach(double cost) const {
  const auto first = std::find_if(improvements_.begin(), improvements_.end(),
                                  [&](const Run &run) { return run.cost <= cost; });
  return first == improvements_.end() ? kNever : first->seconds;
}

}  // namespace crane_compare
