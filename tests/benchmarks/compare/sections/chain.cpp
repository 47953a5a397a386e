// One planner that replans in mid-flight for hours of simulated time.
#include <fmt/core.h>

#include "sections/sections.hpp"

namespace crane_compare {
namespace {

constexpr double kTakeOverTime = 0.25;
constexpr int kReplansEachWay = 40;  // enough to cross the lab
constexpr double kTurningBudget = 1e-3;
constexpr int kStages = 10;

class Shuttle {
 public:
  Shuttle(const Scene &targets, const Scene &starts)
      : targets_(&targets), starts_(&starts), planner_(planner_for(targets, 1)) {
    planner_.replan(fresh_request(targets, 0.05));
  }

  // Each request has a new target. The search at each turn has time to grow the tree.
  Run replan() {
    const bool outward = count_ / kReplansEachWay % 2 == 0;
    const auto &ends = (outward ? targets_ : starts_)->replans;
    const crane_demos::Replan &end = ends[count_ % ends.size()];
    crane_request request = request_for(nullptr, &(outward ? end.target : end.start).value(),
                                        count_ % kReplansEachWay == 0 ? kTurningBudget : kFirstPlan,
                                        CRANE_REQUEST_TAKEOVER);
    request.takeover_time = kTakeOverTime;
    ++count_;
    return timed(planner_, request);
  }

 private:
  const Scene *targets_;
  const Scene *starts_;
  crane::Planner planner_;
  std::size_t count_ = 0;
};

struct Stage {
  double p50, p99, failed, tree_bytes, resident;
};

Stage run_stage(Shuttle &shuttle, int replans) {
  const Runs runs = over_seeds(replans, [&](int) { return shuttle.replan(); });
  return {median(runs, &Run::seconds), quantile(runs, &Run::seconds, 0.99), failed_count(runs),
          quantile(runs, &Run::tree_bytes, 1), resident_bytes()};
}

}  // namespace

void measure_chain(Suite &suite) {
  const Scene &scene = suite.problem("lab-1-targets").scene;
  Shuttle shuttle(scene, suite.problem("lab-1-starts").scene);
  const int stage_size = suite.options.chained_replans / kStages;
  std::vector<Stage> stages;
  double failed = 0;
  double largest_tree = 0;
  for (int stage = 0; stage < kStages; ++stage) {
    Report::progress(fmt::format("chain: {} of {}", stage * stage_size, kStages * stage_size));
    stages.push_back(run_stage(shuttle, stage_size));
    failed += stages.back().failed;
    largest_tree = std::max(largest_tree, stages.back().tree_bytes);
  }

  const Stage &first = stages.front();
  const Stage &last = stages.back();
  const double growth = last.resident - first.resident;
  Report &report = suite.report;
  Report::table(
      "Chained replans",
      fmt::format(
          "{} take-overs on one planner, each to a new target, back and forth across lab-1. "
          "The time's target allows 10 % for noise.",
          kStages * stage_size),
      {{"", "First tenth", "Last tenth", "Whole run", "Target"},
       {"Time, p50", milliseconds(first.p50), milliseconds(last.p50),
        figure(last.p50 / first.p50, 2, "times"),
        report.at_most(last.p50 / first.p50, 1.1, "times")},
       {"Time, p99", milliseconds(first.p99), milliseconds(last.p99)},
       {"Largest tree", mebibytes(first.tree_bytes), mebibytes(last.tree_bytes),
        mebibytes(largest_tree)},
       {"Resident memory", mebibytes(first.resident), mebibytes(last.resident),
        mebibytes(growth) + " more", report.at_most(growth / kMebibyte, 1, "MiB")},
       {"Failed", figure(first.failed, 0), figure(last.failed, 0), figure(failed, 0),
        report.at_most(failed, 0)}});
}

}  // namespace crane_compare
