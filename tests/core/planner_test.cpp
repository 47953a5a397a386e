// The planner on moves whose best answer, or lack of one, is known.
#include "planner/planner.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <stdexcept>

#include "search/route.hpp"
#include "specimens.hpp"
#include "trajectory/snap_blend.hpp"

namespace crane_core {
namespace {

Plan outcome_of(Planner &planner, Request request) {
  request.budget.iterations = 600;
  planner.begin(request);
  planner.step({});
  planner.finish();
  return planner.best_plan();
}

Plan planned(Planner &planner, const Request &request) {
  Plan plan = outcome_of(planner, request);
  if (!plan.exists()) throw std::runtime_error("no plan was found");
  return plan;
}

Request move_between(const Vec3 &from, const Vec3 &to) {
  Request request;
  request.start = FlatState::at_rest(from);
  request.target = FlatState::at_rest(to);
  return request;
}

TEST(Planner, NearsTheClosedFormWhereNoLimitBinds) {
  Planner planner(gantry(unlimited_crane()), {});
  const Plan plan = planned(planner, move_between({0, 0, 1}, {2, 1, 1}));
  const double best = 8.0 / 7 * std::pow(7 * 50400 * kSnapWeight * 5, 1.0 / 8);
  EXPECT_LE(planner.statistics().cost_lower_bound, best);
  EXPECT_GT(planner.statistics().cost_lower_bound, (1 - 1e-6) * best);
  EXPECT_GE(plan.cost, best);
  EXPECT_LT(plan.cost, 1.005 * best);
  EXPECT_TRUE(planner.statistics().is_exhausted);
  EXPECT_TRUE(has_continuous_snap(plan.motion));
}

TEST(Planner, CruisesOnALongMoveAndKeepsOtherAxesStill) {
  CraneSpec crane = yard_crane();
  crane.drives[kBridge].highest = 5000;
  Planner planner(gantry(crane), {});
  const Plan plan = planned(planner, move_between({10, 3, 5}, {4010, 3, 5}));
  EXPECT_LT(plan.motion.duration(), 1.02 * 4000 / crane.drives[kBridge].max_speed);
  for (const Vec3 &point : route_along(plan.motion)) {
    EXPECT_LT((point.tail<2>() - Eigen::Vector2d(3, 5)).norm(), 0.1);
  }
}

Request take_over(double time, const std::optional<Vec3> &target) {
  Request request;
  request.takeover_time = time;
  if (target) request.target = FlatState::at_rest(*target);
  return request;
}

void add(Planner &planner, const Convex &solid) {
  planner.change_world(planner.world().newest_id() + 1, [&](World &world) {
    world.add(std::array{Shape{solid}});
    return solid.bounds();
  });
}

TEST(Planner, NeverPassesALimitToDodgeAnObstacle) {
  CraneSpec crane = yard_crane();
  for (Drive &drive : crane.drives)
    drive = {drive.mass, drive.lowest, drive.highest, drive.max_speed};
  Planner planner(gantry(crane), {});
  const Plan first = planned(planner, move_between({20, 5, 8}, {120, 5, 8}));
  add(planner, box_at(first.motion.position(25) + Vec3(8.5, 0, 0), {1, 30, 30}));
  Request stop = take_over(25, std::nullopt);
  stop.stop = true;
  EXPECT_FALSE(outcome_of(planner, stop).exists());
}

TEST(Planner, ImprovesAFirstPlanInFlightAndKeepsItAsTheTargetCreeps) {
  Planner planner(gantry(yard_crane()), {});
  add(planner, box_at({60, 5, 5}, {1, 8, 30}));
  Vec3 target(100, 5, 8);
  Request request = move_between({20, 5, 8}, target);
  const double best = planned(planner, request).cost;
  request.fresh = request.first_plan = true;
  ASSERT_GT(planned(planner, request).cost, 1.2 * best);
  double duration = planned(planner, take_over(0.1, target)).motion.duration();
  EXPECT_LT(duration, 1.03 * best);

  for (int frame = 0; frame < 30; ++frame) {
    target.x() += 1e-3;
    request = take_over(0.2, target);
    request.first_plan = true;
    const double left = duration - 0.2;
    duration = planned(planner, request).motion.duration();
    EXPECT_LT(duration, left + 0.05 * best) << frame;
  }
}

TEST(Planner, TakesOverFromALoadThatIsAboutToLand) {
  PlannerSettings settings;
  settings.rules.clearance = 0.3;
  Planner planner(gantry(yard_crane()), settings);
  add(planner, box_at({100, 12, 1}, {100, 12, 1}));
  for (const double left : {0.3, 1.0, 2.0}) {
    const Plan first = planned(planner, move_between({20, 5, 8}, {40, 9, 3.3}));
    const Plan second = planned(planner, take_over(first.motion.duration() - left, Vec3(60, 5, 8)));
    const PlanRecord record = planner.record();
    EXPECT_FALSE(planner.check({second.motion, &record}, 0, false).fault);
    for (const Vec3 &point : route_along(second.motion)) EXPECT_GE(point.z(), 3.3 - 1e-6);
  }
}

}  // namespace
}  // namespace crane_core
