// Our two methods beside OMPL: the first plan, and the cost after a frame or three.
#include <fmt/core.h>

#include "peers/rrt_connect.hpp"
#include "peers/sst.hpp"
#include "sections/sections.hpp"

namespace crane_compare {
namespace {

constexpr int kSstSeeds = 3;

struct Contender {
  std::string name;
  Runs runs;
  double peak_bytes;
};

// Memory has a run of its own, since measuring it leaves the allocator cold.
Contender contend(const std::string &name, int seeds, const std::function<Run(int)> &attempt) {
  const double peak = peak_bytes([&] { attempt(0); });
  return {name, over_seeds(seeds, attempt), peak};
}

std::vector<Contender> both_methods(const Problem &problem, int seeds, double time_limit) {
  const auto with = [&](uint32_t method) {
    return [&, method](int seed) { return timed_plan(problem.scene, seed, time_limit, method); };
  };
  return {contend("ours", seeds, with(CRANE_METHOD_REFINED)),
          contend("our tree alone", seeds, with(CRANE_METHOD_TREE))};
}

Contender rrt_connect(const Problem &problem) {
  return {"RRTConnect + simplifier", problem.rrt_connect,
          peak_bytes([&] { run_rrt_connect(problem.scene); })};
}

void add_first_plans(Suite &suite, const Problem &problem, std::vector<Row> &rows) {
  std::vector<Contender> contenders = both_methods(problem, suite.options.seeds, kFirstPlan);
  contenders.push_back(rrt_connect(problem));
  Contender sst{"SST", {}, 0};
  sst.peak_bytes = peak_bytes([&] {
    sst.runs = over_seeds(std::min(kSstSeeds, suite.options.seeds),
                          [&](int) { return run_sst(problem.scene, suite.options.sst_seconds); });
  });
  contenders.push_back(sst);

  for (const auto &[name, runs, peak] : contenders) {
    const double seconds = median(runs, &Run::seconds_to_plan);
    rows.push_back({problem.name, name, out_of(solved_count(runs), runs.size()),
                    milliseconds(seconds),
                    milliseconds(quantile(runs, &Run::seconds_to_plan, 0.99)),
                    figure(median(runs, &Run::duration), 2, "s"), mebibytes(peak),
                    figure(seconds / problem.unit(), 2, "U")});
    if (name == "ours")
      rows.back().push_back(suite.report.at_most(seconds / problem.unit(), 3, "U"));
  }
}

void add_costs(Suite &suite, const Problem &problem, std::vector<Row> &rows,
               std::vector<Row> &targets) {
  const bool is_lab = problem.name.starts_with("lab-") && problem.unit() < kNever;
  const double budget = is_lab ? 50 * problem.unit() : 250 * suite.problem("lab-1").unit();
  std::vector<Contender> contenders = both_methods(problem, suite.options.seeds, budget);
  contenders.push_back(rrt_connect(problem));

  const auto excess = [&](const Runs &runs, double fraction) {
    return percent_over(quantile(runs, &Run::cost, fraction), problem.best_known_cost);
  };
  for (const auto &[name, runs, peak] : contenders) {
    rows.push_back(
        {problem.name, name, milliseconds(median(runs, &Run::seconds)),
         out_of(solved_count(runs), runs.size()), figure(median(runs, &Run::duration), 2, "s"),
         figure(median(runs, &Run::cost), 2), figure(excess(runs, 0.5), 1, "%"),
         figure(excess(runs, 0.99), 1, "%"), figure(excess(runs, 1), 1, "%"), mebibytes(peak)});
  }
  const Runs &ours = contenders.front().runs;
  targets.push_back({problem.name, milliseconds(budget), figure(excess(ours, 0.5), 1, "%"),
                     suite.report.at_most(excess(ours, 0.5), is_lab ? 2 : 3, "%"),
                     figure(excess(ours, 1), 1, "%"),
                     suite.report.at_most(excess(ours, 1), 10, "%"), figure(failed_count(ours), 0),
                     suite.report.at_most(failed_count(ours), 0)});
}

}  // namespace

void compare_with_peers(Suite &suite) {
  std::vector<Row> first_plans{{"Scene", "Planner", "Solved", "p50", "p99", "Duration",
                                "Peak memory", "p50 in U", "Target"}};
  std::vector<Row> costs{{"Scene", "Planner", "Time taken", "Solved", "Duration", "Cost",
                          "Over best, p50", "p99", "Worst", "Peak memory"}};
  std::vector<Row> targets{
      {"Scene", "Budget", "Over best, p50", "Target", "Worst seed", "Target", "Failed", "Target"}};
  for (const std::string &name : suite.options.scenes) {
    Report::progress("peers: " + name);
    const Problem &problem = suite.problem(name);
    add_first_plans(suite, problem, first_plans);
    add_costs(suite, problem, costs, targets);
  }
  Report::table("First plan",
                fmt::format("Wall time to the first plan. Ours is a certified trajectory and "
                            "RRTConnect's a bare path. SST has {:g} s.",
                            suite.options.sst_seconds),
                first_plans);
  Report::table("Cost within a budget",
                "The budget is 50 U on the lab scenes, and 250 times lab-1's U on the others. "
                "Figures are medians unless named; the best is the best known cost.",
                costs);
  Report::table("Cost targets", "The same runs of our default method.", targets);
}

}  // namespace crane_compare
