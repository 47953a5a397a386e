// Moves that are refined in windows, and what the tree and other threads add to a search.
#include <gtest/gtest.h>

#include "trajectory/snap_blend.hpp"
#include "yards.hpp"

namespace crane_core {
namespace {

constexpr uint64_t kEnough = 20000;  // iterations

// Lanes along x, joined at alternate ends.
Yard serpentine(int columns, int lanes) {
  Yard yard = empty_floor(columns, lanes);
  for (int lane = 0; lane + 1 < lanes; ++lane) {
    for (int column = 0; column + 1 < columns; ++column)
      yard.solids.push_back(wall_beyond(column + lane % 2, lane, 1));
  }
  return yard;
}

// The bridge must get past the end of each wall, and the trolley across it while the bridge is
// there. The load's radius and clearance add 1 m to a wall, of which the corners are round.
double time_at_top_speeds(int columns, int lanes) {
  const double between_ends = kCell * (columns - 2) + 1;
  const double to_first_end = kCell * (columns - 1.5) + 0.5;
  const double round_a_wall = 3 / 0.5;
  return 2 * to_first_end + (lanes - 2) * between_ends + (lanes - 1) * round_a_wall;
}

// With no cache, and nothing taken as proven.
void expect_certified_anew(Planner &planner, const Request &request, const Plan &plan) {
  const Problem problem(planner.machine(), planner.indexed_world(), planner.rules(),
                        {*request.start, request.target});
  EXPECT_FALSE(
      certify(problem.with_exemptions(plan.exemptions).with_job(plan.job), plan.motion).fault);
  EXPECT_TRUE(has_continuous_snap(plan.motion));
}

TEST(LongMove, LastsLittleMoreThanItsRouteAtTopSpeeds) {
  const Yard yard = serpentine(4, 13);
  const auto planner = planner_at(yard);
  const Request request = move_across(yard, kEnough);
  const Plan &plan = plan_for(*planner, request);
  EXPECT_TRUE(planner->statistics().is_exhausted);
  EXPECT_LT(plan.motion.duration(), 1.08 * time_at_top_speeds(4, 13));
  EXPECT_GT(plan.motion.duration(), 0.9 * time_at_top_speeds(4, 13));
  expect_certified_anew(*planner, request, plan);
}

TEST(LongMove, GainsNearItsStartFirst) {
  const Yard yard = serpentine(4, 13);
  const auto planner = planner_at(yard);
  const Request request = move_across(yard, kEnough);
  planner->begin(request);
  while (!planner->best_plan().exists()) planner->step({.iterations = 1});
  const Plan first = planner->best_plan();
  while (planner->best_plan().cost > 0.9 * first.cost)
    ASSERT_EQ(planner->step({.iterations = 1}), Progress::kUnderWay);
  const Plan &plan = planner->best_plan();
  const auto time_for_last_half = [&](const Trajectory &motion) {
    return motion.duration() - time_nearest(motion, (yard.start + yard.target) / 2);
  };
  EXPECT_GT(time_for_last_half(plan.motion), 0.97 * time_for_last_half(first.motion));
  expect_certified_anew(*planner, request, plan);
}

TEST(LongMove, KeepsItsJobAndMayBeginInMotion) {
  const Yard yard = serpentine(4, 7);
  Request request = move_across(yard, kEnough);
  request.job = {.lift = 1, .set_down = 1, .travel_height = 1.8, .via = {{{8, 14, 2.5}, 0.3}}};
  Request moving = move_across(yard, kEnough);
  moving.start->orders[1] = {0.5, 0, 0};
  // Lift and set-down take 5 s each at top speed, and a ramp besides.
  for (const auto &[each, more] : {std::pair(request, 18), std::pair(moving, 0)}) {
    const auto planner = planner_at(yard);
    const Plan &plan = plan_for(*planner, each);
    EXPECT_LT(plan.motion.duration(), 1.1 * time_at_top_speeds(4, 7) + more);
    expect_certified_anew(*planner, each, plan);
  }
}

TEST(LongMove, CostsTheSameEitherWayThroughAMazeWithLoops) {
  Yard yard = maze_yard(9, 3, 0.2);
  const double there = plan_for(*planner_at(yard), move_across(yard, kEnough)).cost;
  std::swap(yard.start, yard.target);
  EXPECT_NEAR(plan_for(*planner_at(yard), move_across(yard, kEnough)).cost, there, 0.02 * there);
}

TEST(Threads, ChangeNoBitOfAnIterationBudget) {
  for (const Yard &yard : {maze_yard(7, 1, 0.1), clutter_yard(4, 2)}) {
    for (const uint64_t iterations : {90, 400}) {
      const auto alone = planner_at(yard);
      const Plan &expected = plan_for(*alone, move_across(yard, iterations));
      ASSERT_TRUE(expected.exists());
      for (const unsigned threads : {2, 3}) {
        const auto planner = planner_at(yard, {.rules = {}, .threads = threads});
        const Plan &plan = plan_for(*planner, move_across(yard, iterations));
        EXPECT_TRUE(std::ranges::equal(plan.motion.pieces(), expected.motion.pieces()));
        EXPECT_EQ(planner->statistics().iterations, alone->statistics().iterations);
      }
    }
  }
}

TEST(KeptTree, AnswersAnEarlierRequestAtOnceWithItsRefinedPlan) {
  const Yard yard = maze_yard(5, 1);
  const auto first_answer = [&](bool has_tree) {
    const auto planner = planner_at(yard, {.rules = {}, .stages = {.tree = has_tree}});
    Request request = move_across(yard, kEnough);
    const double refined = plan_for(*planner, request).cost;
    Request other = request;
    other.start = FlatState::at_rest({kCell / 2, 4.5 * kCell, 1});
    other.target = FlatState::at_rest({4.5 * kCell, kCell / 2, 1});
    plan_for(*planner, other);
    request.first_plan = true;
    return plan_for(*planner, request).cost / refined;
  };
  EXPECT_LT(first_answer(true), 1.1);
  EXPECT_GT(first_answer(false), 1.3);
}

}  // namespace
}  // namespace crane_core
