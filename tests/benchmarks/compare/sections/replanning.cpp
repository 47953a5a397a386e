// New ends on a planner that has already planned, and stops.
#include <fmt/core.h>

#include <tuple>

#include "sections/sections.hpp"

namespace crane_compare {
namespace {

constexpr double kFreshBudget = 50e-3;
constexpr double kReplanBudget = 1e-3;
constexpr double kNearBest = 1.03;

// The scene's replans, each as a scene with that move for its own.
std::vector<Scene> moves_of(const Scene &scene, std::size_t limit) {
  Scene move = scene;
  move.replans.clear();
  std::vector<Scene> moves;
  for (std::size_t i = 0; i < std::min(limit, scene.replans.size()); ++i) {
    move.start = scene.replans[i].start.value_or(scene.start);
    move.target = scene.replans[i].target.value_or(move.target);
    moves.push_back(move);
  }
  return moves;
}

Runs replan_in_turn(const Scene &scene, const std::vector<Scene> &moves, double time_limit) {
  crane::Planner planner = planner_for(scene, 1);
  planner.replan(fresh_request(scene, kFreshBudget));
  Runs runs;
  for (const Scene &move : moves) {
    runs.push_back(timed(planner, request_for(&move.start, &move.target, time_limit)));
  }
  return runs;
}

const Row kAnswerHeader{"Scene", "Solved", "Target",   "Duration", "U",
                        "p50",   "p99",    "p50 in U", "Target"};

Row answer_row(Report &report, const Problem &problem, const Runs &runs) {
  const double seconds = median(runs, &Run::seconds_to_plan);
  return {problem.name,
          out_of(solved_count(runs), runs.size()),
          report.at_most(failed_count(runs), 0, "failed"),
          figure(median(runs, &Run::duration), 2, "s"),
          milliseconds(problem.unit()),
          milliseconds(seconds),
          milliseconds(quantile(runs, &Run::seconds_to_plan, 0.99)),
          figure(seconds / problem.unit(), 2, "U"),
          report.at_most(seconds / problem.unit(), 1, "U")};
}

// The time for each replan in turn to come within 3 % of its best cost.
std::vector<double> times_to_near_best(const Scene &scene, const std::vector<Scene> &moves,
                                       const std::vector<double> &best) {
  constexpr double kUsualReplan = 5e-3;  // s, as without a limit
  crane::Planner planner = planner_for(scene, 1);
  planner.replan(fresh_request(scene, kFreshBudget));
  std::vector<double> times;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const Trace trace(planner, request_for(&moves[i].start, &moves[i].target, kFreshBudget),
                      kNearBest * best[i]);
    times.push_back(trace.seconds_to_reach(kNearBest * best[i]));
    planner.step(kUsualReplan);
    std::ignore = planner.try_finish();
  }
  return times;
}

Row cost_row(const Problem &problem, const std::vector<Scene> &moves, Report &report,
             Report::Verdicts &verdicts) {
  const Runs replans = replan_in_turn(problem.scene, moves, kReplanBudget);
  std::vector<double> best;
  std::vector<double> fresh_times;
  std::vector<double> excesses;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const Trace fresh(planner_for(moves[i], static_cast<int>(i) + 1),
                      fresh_request(moves[i], kFreshBudget));
    best.push_back(fresh.cost_at(kNever));
    fresh_times.push_back(fresh.seconds_to_reach(kNearBest * best[i]));
    excesses.push_back(replans[i].solved() ? percent_over(replans[i].cost, best[i]) : kNever);
  }
  const std::vector<double> times = times_to_near_best(problem.scene, moves, best);
  std::vector<double> speed_ups;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    if (best[i] < kNever) speed_ups.push_back(fresh_times[i] / times[i]);
  }
  verdicts.emplace_back(problem.name + " after 1 ms", report.at_most(median(excesses), 3, "%"));
  verdicts.emplace_back(problem.name + ", speed-up", report.at_least(median(speed_ups), 10));
  return {problem.name,
          figure(median(excesses), 1),
          figure(quantile(excesses, 1), 1),
          figure(1e3 * median(times), 2),
          figure(1e3 * median(fresh_times), 2),
          figure(median(speed_ups), 1)};
}

}  // namespace

void measure_replanning(Suite &suite) {
  std::vector<Row> answers{kAnswerHeader};
  std::vector<Row> costs{{"Replans", "Cost after 1 ms, over the fresh plan (%)", "Worst",
                          "Within 3 % of it after (ms)", "The fresh search (ms)", "Speed-up"}};
  Report::Verdicts verdicts;
  for (const std::string name : {"lab-1-targets", "lab-2-targets", "lab-1-starts"}) {
    Report::progress("replanning: " + name);
    const Problem &problem = suite.problem(name);
    const std::vector<Scene> moves = moves_of(problem.scene, suite.options.seeds);
    answers.push_back(
        answer_row(suite.report, problem, replan_in_turn(problem.scene, moves, kFirstPlan)));
    costs.push_back(cost_row(problem, moves, suite.report, verdicts));
  }
  Report::table("Replanning: first answer",
                "The scene's replans in turn, on a planner that began with a 50 ms plan.", answers);
  Report::table("Replanning: cost",
                "Beside a fresh 50 ms plan of the same move. The speed-up is the median, over the "
                "moves, of the ratio of the two times to come within 3 % of that plan's cost.",
                costs);
  Report::targets(verdicts);
}

void measure_stops(Suite &suite) {
  constexpr double kFlightBudget = 10e-3;
  std::vector<Row> rows{kAnswerHeader};
  for (const std::string &name : suite.options.scenes) {
    Report::progress("stop: " + name);
    const Problem &problem = suite.problem(name);
    const Runs stops = over_seeds(suite.options.seeds, [&](int seed) {
      crane::Planner planner = planner_for(problem.scene, seed);
      const Run flight = timed(planner, fresh_request(problem.scene, kFlightBudget));
      if (!flight.solved()) return flight;
      crane_request stop =
          request_for(nullptr, nullptr, kFirstPlan, CRANE_REQUEST_TAKEOVER | CRANE_REQUEST_STOP);
      stop.takeover_time = flight.duration * (seed - 0.5) / suite.options.seeds;
      return timed(planner, stop);
    });
    rows.push_back(answer_row(suite.report, problem, stops));
  }
  Report::table("Stop", "The first certified stop, from times spread evenly along a 10 ms plan.",
                rows);
}

}  // namespace crane_compare
