// How good the plans for the shipped scenes are, on budgets that do not depend on the machine.
#include <fstream>
#include <nlohmann/json.hpp>

#include "requests/scene_runner.hpp"
#include "small_scene.hpp"

namespace crane_demos {
namespace {

Scene shipped_scene(const std::string &name) { return read_scene(scene_path(name)); }

TEST(PlanQuality, IsWithinThreePercentOfTheBestKnownCosts) {
  const auto known =
      nlohmann::json::parse(std::ifstream(source_path("tests/data/best-known.json")));
  for (const char *name :
       {"lab-1", "lab-2", "lab-open", "workshop", "overhead-beam", "container-yard"}) {
    const crane_result result = run_scene(shipped_scene(name), {.iterations = 3000}).front().result;
    EXPECT_LT(result.cost, 1.03 * known.at(name).at("cost").get<double>()) << name;
    EXPECT_LE(result.cost_lower_bound, result.cost) << name;
    EXPECT_NE(result.flags & CRANE_RESULT_CONTINUOUS_FORCES, 0U) << name;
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
    EXPECT_EQ(judge.check(crane::Trajectory(scene.config, plan.pieces)).verdict,
              CRANE_VERDICT_CLEAR)
        << file.path();
    ++count;
  }
  EXPECT_GE(count, 14);
}

}  // namespace
}  // namespace crane_demos
