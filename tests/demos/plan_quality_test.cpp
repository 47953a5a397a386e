// How good the plans for the shipped scenes are, on budgets that do not depend on the machine.
#include <gmock/gmock.h>

#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

#include "requests/scene_runner.hpp"
#include "small_scene.hpp"

namespace crane_demos {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

Scene shipped_scene(const std::string &name) { return read_scene(scene_path(name)); }

TEST(PlanQuality, IsWithinThreePercentOfTheBestKnownCosts) {
  const auto known =
      nlohmann::json::parse(std::ifstream(source_path("tests/data/best-known.json")));
  for (const char *name :
       {"lab-1", "lab-2", "lab-open", "workshop", "overhead-beam", "container-yard"}) {
    const Scene scene = shipped_scene(name);
    const Plan plan = run_scene(scene, {.iterations = 3000}).front();
    const crane_result &result = plan.result;
    EXPECT_LT(result.cost, 1.03 * known.at(name).at("cost").get<double>()) << name;
    EXPECT_LE(result.cost_lower_bound, result.cost) << name;
    EXPECT_NE(result.flags & CRANE_RESULT_CONTINUOUS_FORCES, 0U) << name;
    const crane::Trajectory trajectory(scene.config, plan.pieces);
    double joint = 0;
    for (const crane_piece &piece : plan.pieces) {
      const crane_sample before = trajectory.sample(joint - 1e-9);
      EXPECT_THAT(trajectory.sample(joint + 1e-9).snap, Pointwise(DoubleNear(1e-4), before.snap));
      joint += piece.duration;
    }
  }
}

TEST(PlanQuality, EverySolvableCaseHasAPlanThatPassesACheck) {
  int count = 0;
  for (const auto &file : std::filesystem::directory_iterator(source_path("tests/data/solvable"))) {
    const Scene scene = read_scene(file.path().string());
    const Plan plan = run_scene(scene, {.iterations = 300}).front();
    ASSERT_EQ(plan.status, "ok") << file.path();
    crane::Planner judge(scene.config);
    judge.add_obstacles(scene.obstacles);
    const crane::Trajectory stored(scene.config, plan.pieces);
    EXPECT_EQ(judge.check(stored).verdict, CRANE_VERDICT_CLEAR) << file.path();
    // A check takes the pieces' own ends on trust.
    EXPECT_THAT(stored.sample(0).position, Pointwise(DoubleNear(1e-5), scene.start.position));
    EXPECT_THAT(stored.sample(INFINITY).position,
                Pointwise(DoubleNear(1e-5), scene.target.position));
    ++count;
  }
  EXPECT_GE(count, 14);
}

}  // namespace
}  // namespace crane_demos
