// The tree without refinement: beside the paper's table, and on two threads.
#include <fmt/core.h>

#include <array>

#include "sections/sections.hpp"

namespace crane_compare {
namespace {

// Table 1 of Vu, Schwegel, Hartl-Nesic and Kugi, arXiv:2209.05573, on 8 cores.
struct PaperResult {
  const char *scene;
  double seconds, duration, cost, tree_nodes;
};
constexpr std::array<PaperResult, 8> kPaper{{{"lab-1", 30, 14.94, 15.32, 1102},
                                             {"lab-1", 50, 12.54, 13.96, 1372},
                                             {"lab-1", 100, 12.84, 13.79, 1979},
                                             {"lab-1", 200, 11.24, 12.05, 2955},
                                             {"lab-2", 30, 11.36, 12.5, 874},
                                             {"lab-2", 50, 10.94, 11.83, 998},
                                             {"lab-2", 100, 9.42, 10.23, 1049},
                                             {"lab-2", 200, 8.97, 9.75, 942}}};

constexpr double kThreadsBudget = 0.05;
constexpr double kThreadsPatience = 4 * kThreadsBudget;

}  // namespace

void compare_with_paper(Suite &suite) {
  std::vector<Row> rows{{"Scene", "Paper's budget", "Duration", "Cost", "Nodes", "Our budget",
                         "Duration", "Nodes", "Cost", "Target", "Peak memory", "Target"}};
  for (const PaperResult &paper : kPaper) {
    const double budget = paper.seconds / 1000;
    Report::progress(fmt::format("paper: {} in {:g} ms", paper.scene, budget * 1e3));
    const Scene &scene = suite.problem(paper.scene).scene;
    const auto attempt = [&](int seed) {
      return timed_plan(scene, seed, budget, CRANE_METHOD_TREE);
    };
    const Runs runs = over_seeds(suite.fewer_seeds(), attempt);
    const double cost = median(runs, &Run::cost);
    const double peak = peak_bytes([&] { attempt(0); });
    rows.push_back({paper.scene, figure(paper.seconds, 0, "s"), figure(paper.duration, 2, "s"),
                    figure(paper.cost, 2), figure(paper.tree_nodes, 0),
                    figure(budget * 1e3, 0, "ms"), figure(median(runs, &Run::duration), 2, "s"),
                    figure(median(runs, &Run::tree_nodes), 0), figure(cost, 2),
                    suite.report.at_most(cost, paper.cost), figure(peak / 1e6, 1, "MB"),
                    suite.report.at_most(peak / 1e6, 50, "MB")});
  }
  Report::table(
      "The paper's Table 1",
      fmt::format(
          "The paper ran on 8 cores. Ours is the tree alone on one, as medians of {} seeds. "
          "The obstacles, ends, sway bound and snap weight are the paper's; it states no "
          "masses, rail height or drive limits, so ours are assumed.",
          suite.fewer_seeds()),
      rows);
}

void measure_threads(Suite &suite) {
  std::vector<Row> rows{{"Scene", "Cost", "One thread", "Two threads", "Speed-up", "Target"}};
  for (const std::string name : {"lab-1", "lab-2"}) {
    Report::progress("threads: " + name);
    const Scene &scene = suite.problem(name).scene;
    const Runs reference = over_seeds(suite.fewer_seeds(), [&](int seed) {
      return timed_plan(scene, seed, kThreadsBudget, CRANE_METHOD_TREE);
    });
    const double cost = median(reference, &Run::cost);
    const auto seconds_on = [&](uint32_t threads) {
      return median(over_seeds(2 * suite.fewer_seeds(), [&](int seed) {
        return Trace(planner_for(scene, seed, CRANE_METHOD_TREE, threads),
                     fresh_request(scene, kThreadsPatience), cost)
            .seconds_to_reach(cost);
      }));
    };
    const double one = seconds_on(1);
    const double two = seconds_on(2);
    const double speed_up = one < kNever ? one / two : kUnknown;
    rows.push_back({name, figure(cost, 2), milliseconds(one), milliseconds(two),
                    figure(speed_up, 2), suite.report.at_least(speed_up, 1.5)});
  }
  Report::table("Two threads",
                fmt::format("Median time over {} seeds for the tree alone to reach the cost that "
                            "one thread has after {:g} ms.",
                            2 * suite.fewer_seeds(), kThreadsBudget * 1e3),
                rows);
}

}  // namespace crane_compare
