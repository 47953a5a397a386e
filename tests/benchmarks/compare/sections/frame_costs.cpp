// What the library takes out of a host's frame: overrun deadlines, and samples.
#include <algorithm>
#include <numeric>
#include <random>

#include "sections/sections.hpp"

namespace crane_compare {
namespace {

constexpr int kSamplesInBatch = 4096;

void require_ok(crane_status status) {
  if (status != CRANE_OK) throw crane::Error(status, crane_status_name(status));
}

// The median nanoseconds for each of the kSamplesInBatch samples that `batch` takes.
double nanoseconds_each(int repeats, const std::function<void()> &batch) {
  return median(over_seeds(repeats, [&](int) {
    const Stopwatch stopwatch;
    batch();
    return stopwatch.seconds() * 1e9 / kSamplesInBatch;
  }));
}

Row sampling_row(Suite &suite, const Problem &problem) {
  crane::Planner planner = planner_for(problem.scene, 1);
  if (!timed(planner, fresh_request(problem.scene, 0.05)).solved())
    return {problem.name, "no plan"};
  const crane::Trajectory trajectory = planner.trajectory();
  std::vector<double> times(kSamplesInBatch);
  std::iota(times.begin(), times.end(), 0);
  for (double &time : times) time *= trajectory.duration() / kSamplesInBatch;

  std::vector<crane_sample> samples(times.size(), crane::make<crane_sample>());
  const auto one_by_one = [&] {
    for (const double time : times) {
      require_ok(crane_planner_sample(planner.get(), time, samples.data(), nullptr));
    }
  };
  const double batched = nanoseconds_each(suite.options.seeds, [&] {
    require_ok(crane_trajectory_sample_many(trajectory.get(), times.data(), kSamplesInBatch,
                                            samples.data(), sizeof(crane_sample), nullptr));
  });
  const double in_order = nanoseconds_each(suite.options.seeds, one_by_one);
  std::shuffle(times.begin(), times.end(), std::mt19937(1));
  const double shuffled = nanoseconds_each(suite.options.seeds, one_by_one);
  return {problem.name,
          std::to_string(trajectory.pieces().size()),
          figure(batched, 0, "ns"),
          figure(shuffled, 0, "ns"),
          figure(in_order, 0, "ns"),
          suite.report.at_most(in_order, 100, "ns")};
}

}  // namespace

void measure_deadlines(Suite &suite) {
  std::vector<Row> rows{{"Scene", "Runs", "p50", "Worst", "p99", "Target"}};
  for (const std::string &name : suite.options.scenes) {
    Report::progress("deadline: " + name);
    const Problem &problem = suite.problem(name);
    std::vector<double> overruns;
    for (const double deadline : {0.2e-3, 0.5e-3, 1e-3, 2e-3, 5e-3}) {
      for (int seed = 1; seed <= suite.options.seeds; ++seed) {
        overruns.push_back(
            std::max(timed_plan(problem.scene, seed, deadline).seconds - deadline, 0.0));
      }
    }
    const double p99 = quantile(overruns, 0.99);
    rows.push_back({problem.name, std::to_string(overruns.size()), milliseconds(median(overruns)),
                    milliseconds(quantile(overruns, 1)), milliseconds(p99),
                    suite.report.at_most(p99 * 1e3, 0.5, "ms")});
  }
  Report::table("Deadline overrun",
                "Wall time past deadlines of 0.2, 0.5, 1, 2 and 5 ms, as the caller sees it.",
                rows);
}

void measure_sampling(Suite &suite) {
  Report::progress("sampling");
  std::vector<Row> rows{{"Scene", "Pieces", "In a batch", "At random times", "In order", "Target"}};
  for (const std::string &name : suite.options.scenes) {
    rows.push_back(sampling_row(suite, suite.problem(name)));
  }
  Report::table("Sampling", "One full sample of a 50 ms plan, through the shared library.", rows);
}

}  // namespace crane_compare
