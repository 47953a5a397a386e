// A replan in every frame, on a deadline far too short for one search.
#include <cmath>

#include "sections/sections.hpp"

namespace crane_compare {
namespace {

// Flies a frame of the published plan, or waits for the first one, and replans.
class Loop {
 public:
  Loop(const Scene &scene, int seed, double frame, double deadline)
      : scene_(&scene), planner_(planner_for(scene, seed)), frame_(frame), deadline_(deadline) {}

  Run replan(const crane_state &target, uint32_t flags = 0) {
    crane_request request = has_plan_
                                ? request_for(nullptr, &target, deadline_, CRANE_REQUEST_TAKEOVER)
                                : request_for(&scene_->start, &target, deadline_);
    request.flags |= flags;
    request.takeover_time = flown_ += has_plan_ ? frame_ : 0;
    const Run run = timed(planner_, request);
    if (run.solved()) flown_ = 0;
    has_plan_ = has_plan_ || run.solved();
    return run;
  }

  [[nodiscard]] double piece_count() const {
    return has_plan_ ? static_cast<double>(planner_.trajectory().pieces().size()) : 0;
  }

 private:
  const Scene *scene_;
  crane::Planner planner_;
  double frame_;
  double deadline_;
  double flown_ = 0;
  bool has_plan_ = false;
};

double arrival_time(const Scene &scene, int seed, double latest) {
  constexpr double kFrame = 0.1;
  Loop loop(scene, seed, kFrame, 0.5e-3);
  for (int frame = 0; frame * kFrame < latest; ++frame) {
    const double left = loop.replan(scene.target).duration;
    if (left <= kFrame) return frame * kFrame + left;
  }
  return kNever;
}

Row arrival_row(Suite &suite, const Problem &problem) {
  const double best = timed_plan(problem.scene, 1, 0.2).duration;
  const std::vector<double> delays = over_seeds(suite.fewer_seeds(), [&](int seed) {
    return percent_over(arrival_time(problem.scene, seed, std::min(5 * best, 1e4)), best);
  });
  return {problem.name, figure(best, 2, "s"), figure(quantile(delays, 1), 1, "%"),
          figure(median(delays), 1, "%"), suite.report.at_most(median(delays), 10, "%")};
}

// It drives in a circle about the middle, at a third of the slower rail's speed.
crane_state truck_at(const Scene &scene, double time) {
  const crane_config &crane = scene.config;
  const double radius = (crane.trolley_range[1] - crane.trolley_range[0]) / 4;
  const double angle =
      time * std::min(crane.bridge_max_speed, crane.trolley_max_speed) / 3 / radius;
  crane_state truck = scene.start;
  truck.position[0] =
      (crane.bridge_range[0] + crane.bridge_range[1]) / 2 + radius * std::cos(angle);
  truck.position[1] =
      (crane.trolley_range[0] + crane.trolley_range[1]) / 2 + radius * std::sin(angle);
  return truck;
}

Row truck_row(Suite &suite, const Problem &problem, uint32_t flags) {
  constexpr double kFrame = 1.0 / 60;
  Scene scene = problem.scene;
  scene.obstacles.clear();
  scene.start = truck_at(scene, 0);
  Loop loop(scene, 1, kFrame, 0.2e-3);
  double pieces = 0;
  double longest = 0;
  const Runs runs = over_seeds(std::max(100, suite.options.chained_replans / 5), [&](int frame) {
    const Run run = loop.replan(truck_at(scene, frame * kFrame), flags);
    pieces = std::max(pieces, loop.piece_count());
    longest = std::max(longest, run.solved() ? run.duration : 0);
    return run;
  });
  return {problem.name,
          flags != 0 ? "first plan" : "0.2 ms",
          out_of(solved_count(runs), runs.size()),
          figure(longest, 1, "s"),
          milliseconds(median(runs, &Run::seconds)),
          milliseconds(quantile(runs, &Run::seconds, 0.99)),
          figure(pieces, 0),
          suite.report.at_most(pieces, 300)};
}

}  // namespace

void measure_loops(Suite &suite) {
  std::vector<Row> arrivals{{"Scene", "A 200 ms plan", "Later, worst", "p50", "Target"}};
  std::vector<Row> trucks{
      {"Scene", "Budget", "Solved", "Longest plan", "Time, p50", "p99", "Most pieces", "Target"}};
  for (const std::string &name : suite.options.scenes) {
    Report::progress("loops: " + name);
    const Problem &problem = suite.problem(name);
    arrivals.push_back(arrival_row(suite, problem));
    trucks.push_back(truck_row(suite, problem, CRANE_REQUEST_FIRST_PLAN));
    trucks.push_back(truck_row(suite, problem, 0));
  }
  Report::table("Frame loop: arrival",
                "The crane sets off at once, and is taken over at 10 Hz with 0.5 ms each time.",
                arrivals);
  Report::table("Frame loop: following a truck",
                "Take-overs at 60 Hz towards a target that circles in the empty scene.", trucks);
}

}  // namespace crane_compare
