// Clutter beside OMPL, and what more obstacles, triangles or voxels cost.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "peers/rrt_connect.hpp"
#include "sections/sections.hpp"
#include "worlds/halls.hpp"

namespace crane_compare {
namespace {

constexpr int kHallObstacles = 100;

struct Costs {
  double set_up = 0;
  double peak_bytes = 0;
  double first_plan = 0;
  double check = 0;
  double move = 0;
  Runs budgeted;
};

template <typename Work>
double median_seconds(int repeats, Work work) {
  return median(over_seeds(repeats, [&](int repeat) {
    const Stopwatch stopwatch;
    work(repeat);
    return stopwatch.seconds();
  }));
}

crane::Trajectory plan_within(const Scene &scene, double seconds) {
  crane::Planner planner = planner_for(scene, 1);
  planner.plan(fresh_request(scene, seconds));
  return planner.trajectory();
}

// Each seed needs a planner of its own, so a large world is set up several times.
Costs costs_of(const Scene &scene, const crane::Trajectory &clear_plan, int seeds, double budget) {
  const auto check = [&](crane::Planner &planner) {
    if (planner.check(clear_plan).verdict != CRANE_VERDICT_CLEAR) {
      throw std::logic_error("a plan is not clear of another description of its world");
    }
  };
  Costs costs;
  costs.peak_bytes = peak_bytes([&] {
    const Stopwatch stopwatch;
    crane::Planner planner = planner_for(scene, 1);
    check(planner);  // The first query indexes the obstacles.
    costs.set_up = stopwatch.seconds();
  });
  Runs first_plans;
  for (int seed = 1; seed <= seeds; ++seed) {
    crane::Planner planner = planner_for(scene, seed);
    check(planner);
    first_plans.push_back(timed(planner, fresh_request(scene, kFirstPlan)));
    costs.budgeted.push_back(timed(planner, fresh_request(scene, budget)));
    if (seed > 1) continue;
    costs.check = median_seconds(25, [&](int) { check(planner); });
    costs.move = median_seconds(25, [&](int repeat) {
      const double *home = scene.obstacles[0].center;
      const std::array center{home[0], home[1], home[2] - 1e-6 * (repeat % 2)};
      planner.move_obstacle(1, center.data());
      check(planner);
    });
  }
  costs.first_plan = median(first_plans, &Run::seconds_to_plan);
  return costs;
}

Row header_with(const Row &more) {
  Row row{"World", "Set-up", "Peak memory", "Check", "Move and check", "First plan", "Cost"};
  row.insert(row.end(), more.begin(), more.end());
  return row;
}

Row row_of(const std::string &world, const Costs &costs) {
  return {world,
          milliseconds(costs.set_up),
          mebibytes(costs.peak_bytes),
          milliseconds(costs.check),
          milliseconds(costs.move),
          milliseconds(costs.first_plan),
          figure(median(costs.budgeted, &Run::cost), 2)};
}

}  // namespace

void measure_clutter(Suite &suite) {
  const double budget = suite.options.hall_seconds;
  std::vector<Row> rows{{"Obstacles", "Solved", "OMPL solved", "First plan", "OMPL", "Ratio",
                         "Target", "Cost", "OMPL's path driven", "Over best, p50", "Worst hall"}};
  for (const int obstacles : {100, 200, 300}) {
    Report::progress(fmt::format("clutter: {} obstacles", obstacles));
    Runs first_plans;
    Runs peer;
    Runs budgeted;
    std::vector<double> excess;
    for (int seed = 1; seed <= suite.fewer_seeds(); ++seed) {
      Dice dice(seed);
      const Scene hall = cluttered_hall(obstacles, dice);
      first_plans.push_back(timed_plan(hall, seed, kFirstPlan));
      peer.push_back(run_rrt_connect(hall));
      budgeted.push_back(timed_plan(hall, seed, budget));
      double best = budgeted.back().cost;
      for (const int other : {1000, 2000})
        best = std::min(best, timed_plan(hall, other + seed, 2 * budget).cost);
      excess.push_back(best < kNever ? percent_over(budgeted.back().cost, best) : kNever);
    }
    const double ours = median(first_plans, &Run::seconds_to_plan);
    const double unit = unit_from(peer);
    rows.push_back({std::to_string(obstacles),
                    out_of(solved_count(first_plans), first_plans.size()),
                    out_of(solved_count(peer), peer.size()), milliseconds(ours), milliseconds(unit),
                    figure(ours / unit, 2, "U"), suite.report.at_most(ours / unit, 3, "U"),
                    figure(median(budgeted, &Run::cost), 1), figure(median(peer, &Run::cost), 1),
                    figure(median(excess), 1, "%"), figure(quantile(excess, 1), 1, "%")});
  }
  Report::table("Clutter",
                fmt::format("Medians over 64 m halls, one for each seed. Cost is after {:g} s. The "
                            "best is the least of that "
                            "and of two searches with other seeds and twice the time.",
                            budget),
                rows);
}

void measure_scaling(Suite &suite) {
  const double budget = suite.options.hall_seconds;
  Dice dice(1);
  const Scene hall = cluttered_hall(kHallObstacles, dice);
  const crane::Trajectory plan = plan_within(hall, budget);
  std::vector<Row> rows{header_with({"Check, growth", "Target", "First plan, growth", "Target"})};
  for (const bool is_mesh : {false, true}) {
    Costs before{.first_plan = kUnknown, .check = kUnknown, .budgeted = {}};
    for (int step = 0, count = is_mesh ? 10'000 : 100; step < suite.options.scaling_steps;
         ++step, count *= 10) {
      const Scene scene = is_mesh ? as_mesh(hall, count) : as_bricks(hall, count);
      const std::string world = is_mesh
                                    ? fmt::format("{} triangles", scene.obstacles[0].triangle_count)
                                    : fmt::format("{} boxes", scene.obstacles.size());
      Report::progress("scaling: " + world);
      const Costs costs = costs_of(scene, plan, suite.fewer_seeds(), budget);
      rows.push_back(row_of(world, costs));
      for (const double growth :
           {costs.check / before.check, costs.first_plan / before.first_plan}) {
        rows.back().push_back(figure(growth, 2));
        rows.back().push_back(suite.report.at_most(growth, 2));
      }
      before = costs;
    }
  }
  Report::table("Scaling",
                fmt::format("One hall of {} boxes, cut ever finer. A check certifies one refined "
                            "plan across it. Cost is after {:g} s. "
                            "Growth is over the row before.",
                            kHallObstacles, budget),
                rows);
}

void measure_voxels(Suite &suite) {
  constexpr double kSide = 0.01;
  constexpr double kBudget = 0.01;
  std::vector<Row> rows{header_with({})};
  for (const std::string name : {"lab-1", "lab-2"}) {
    Report::progress("voxels: " + name);
    const Scene &boxes = suite.problem(name).scene;
    const Scene voxels = as_voxels(boxes, kSide);
    // A voxel may stand out of its box by half its side.
    Scene wary = boxes;
    wary.config.clearance += kSide;
    const crane::Trajectory plan = plan_within(wary, 10 * kBudget);
    const uint32_t *grid = voxels.obstacles[0].grid;
    rows.push_back(row_of(name + ", boxes", costs_of(boxes, plan, suite.fewer_seeds(), kBudget)));
    rows.push_back(row_of(fmt::format("{}, {} x {} x {} voxels", name, grid[0], grid[1], grid[2]),
                          costs_of(voxels, plan, suite.fewer_seeds(), kBudget)));
  }
  Report::table(
      "Voxels",
      "The lab scenes as 1 cm voxels. Set-up includes the distance transform. Cost is after 10 ms.",
      rows);
}

}  // namespace crane_compare
