#include "requests/scene_runner.hpp"

#include <cmath>

#include "files/sample_table.hpp"
#include "small_scene.hpp"

namespace crane_demos {
namespace {

using testing::AllOf;
using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;
using testing::StartsWith;

constexpr PlanningOptions kShortBudget{.iterations = 50};

class SceneRun : public testing::Test {
 protected:
  void run(const std::string &text) {
    scene_ = parse_scene(text, "s.json");
    plans_ = run_scene(scene_, kShortBudget);
  }
  [[nodiscard]] const Plan &plan(std::size_t request) const { return plans_.at(request); }
  [[nodiscard]] crane_sample sample(std::size_t request, double time) const {
    return crane::Trajectory(scene_.config, plan(request).pieces).sample(time);
  }
  [[nodiscard]] Table table(std::size_t request) const {
    const crane::Trajectory trajectory(scene_.config, plan(request).pieces);
    return sample_table(scene_.config, trajectory, times_at_rate(trajectory.duration(), 100));
  }

 private:
  Scene scene_;
  std::vector<Plan> plans_;
};

auto is_at(double x, double y, double z) {
  return Pointwise(DoubleNear(1e-9), std::array{x, y, z});
}

TEST_F(SceneRun, GoesBackToTheScenesStartAndKeepsTheLatestTarget) {
  run(small_scene_with_replans(
      R"({"start": {"position": [0.5, 1, 0.5]}, "target": {"position": [2, 1, 0.5]}}, {})"));
  EXPECT_THAT(sample(1, 0).position, is_at(0.5, 1, 0.5));
  EXPECT_THAT(sample(2, 0).position, is_at(0.2, 0.1, 0.7));
  EXPECT_THAT(sample(2, INFINITY).position, is_at(2, 1, 0.5));
}

TEST_F(SceneRun, TakesOverStopsAndResumes) {
  run(small_scene_with_replans(R"({"at": 2, "stop": true}, {"at": "end"})"));
  EXPECT_THAT(sample(1, 0).velocity, Pointwise(DoubleNear(1e-9), sample(0, 2).velocity));
  EXPECT_THAT(sample(1, INFINITY).velocity, is_at(0, 0, 0));
  EXPECT_LT(sample(1, INFINITY).position[0], 2.4);
  EXPECT_THAT(sample(2, 0).position, Pointwise(DoubleNear(1e-9), sample(1, INFINITY).position));
  EXPECT_THAT(sample(2, INFINITY).position, is_at(2.5, 1, 0.2));
}

TEST_F(SceneRun, GoesOnAfterAFailureAndRemembersItsTarget) {
  run(small_scene_with_replans(R"({"target": {"position": [9, 1, 0.5]}}, {},
      {"at": "end", "target": {"position": [2, 1, 0.5]}})"));
  EXPECT_THAT(plan(1).message, StartsWith("s.json:17: replans[0]: "));
  EXPECT_EQ(plan(2).status, "invalid_target");
  EXPECT_THAT(sample(3, 0).position, is_at(2.5, 1, 0.2));
}

TEST_F(SceneRun, TakesOverFromTheStartWhileThereIsNoPlan) {
  run(replaced(small_scene_with_replans(R"({"at": 1, "target": {"position": [2, 1, 0.5]}})"),
               "[2.5, 1, 0.2]", "[1.4, 0.3, 0.2]"));
  EXPECT_THAT(plan(0).message,
              AllOf(StartsWith("s.json:16: "), HasSubstr(R"(obstacles[0] ("crate", line 13))")));
  EXPECT_THAT(sample(1, 0).position, is_at(0.2, 0.1, 0.7));
}

TEST_F(SceneRun, KeepsAddedObstacles) {
  run(small_scene_with_replans(
      R"({"add_obstacles": [{"type": "sphere", "center": [2.5, 1, 0.2], "radius": 0.1}]}, {})"));
  EXPECT_TRUE(plan(0).ok());
  EXPECT_THAT(plan(2).message, HasSubstr("replans[0].add_obstacles[0] (line 17)"));
}

TEST_F(SceneRun, GivesEachRequestItsOwnRules) {
  run(small_scene_with(R"("speed_scale": 0.5, "replans": [{}, {"speed_scale": 0.25}])"));
  const auto top_speed = [&](std::size_t request) {
    return std::ranges::max(table(request).column("bridge_speed"));
  };
  EXPECT_NEAR(top_speed(0), 0.25, 0.005);
  EXPECT_GT(top_speed(1), 0.4);
  EXPECT_NEAR(top_speed(2), 0.125, 0.005);
}

TEST_F(SceneRun, NamesTheRuleThatCannotBeKept) {
  run(small_scene_with(R"("via": [{"position": [1.4, 0.3, 0.2]}],
      "replans": [{"lift": 5}])"));
  EXPECT_THAT(plan(0).message, AllOf(StartsWith("s.json:17: via[0] "), HasSubstr("crate")));
  EXPECT_THAT(plan(1).message, StartsWith("s.json:18: replans[0]: lift "));
}

TEST_F(SceneRun, HonoursATravelHeightOfZero) {
  std::string pit = small_scene_with(R"("travel_height": 0)");
  for (const auto &[from, to] :
       {std::pair("1.1", "0.6"), {"0.7]", "-0.2]"}, {"1, 0.2]", "1, -0.2]"}}) {
    pit = replaced(pit, from, to);
  }
  run(pit);
  EXPECT_GE(sample(0, plan(0).result.duration / 2).position[2], -1e-9);
}

TEST_F(SceneRun, SamplesTheLeanAndTheForcesOfWindAndDamping) {
  run(replaced(kSmallScene, "0.04}", R"(0.04, "damping": 0.1, "wind_force": [0.2, -0.3, 1]})"));
  const Table samples = table(0);
  const auto at = [&](const char *column, std::size_t row) {
    return samples.column(column).at(row);
  };
  for (const std::size_t row : {50U, 200U, 400U}) {
    // Newton's law for the load, from differences of its position alone.
    const auto pull = [&](const char *axis, double outer_force) {
      const double before = at(axis, row - 1);
      const double after = at(axis, row + 1);
      return 2.16 * ((after - 2 * at(axis, row) + before) * 1e4 + 0.1 * (after - before) * 50) -
             outer_force;
    };
    const double x = pull("x", 0.2);
    const double y = pull("y", -0.3);
    const double z = pull("z", 1 - 2.16 * 9.81);
    EXPECT_NEAR(at("tension", row), std::hypot(x, y, z), 1e-3);
    EXPECT_NEAR(at("alpha", row), std::atan(-y / z), 1e-5);
    EXPECT_NEAR(at("bridge_force", row), 8.8 * at("bridge_acceleration", row) + x, 1e-3);
  }
}

TEST_F(SceneRun, NamesTheScenesKeyForWhatTheLibraryRefuses) {
  const auto refusal = [&](const std::string &text) { return refusal_of([&] { run(text); }); };
  EXPECT_THAT(refusal(replaced(kSmallScene, "[0, 2.7]", "[2.7, 0]")),
              StartsWith("s.json:7: crane.bridge.range"));
  EXPECT_THAT(
      refusal(replaced(kSmallScene, "2.16", "5")),
      AllOf(StartsWith("s.json:6: crane.payload.mass"), HasSubstr("crane.hoist.max_force")));
  EXPECT_THAT(refusal(replaced(kSmallScene, "0.01", "-1")), StartsWith("s.json:11: clearance"));
  EXPECT_THAT(refusal(replaced(kSmallScene, "\"clearance\": 0.01", "\"position_tolerance\": -1")),
              StartsWith("s.json:11: position_tolerance"));
  EXPECT_THAT(refusal(small_scene_with(R"("reserve": 1)")), StartsWith("s.json:17: reserve is 1"));
  EXPECT_THAT(refusal(replaced(kSmallScene, "0.04}", R"(0.04, "damping": -1})")),
              StartsWith("s.json:6: crane.payload.damping is -1"));
  EXPECT_THAT(refusal(replaced(kSmallScene, "0.04}", R"(0.04, "wind_force": [2, 0, 0]})")),
              AllOf(StartsWith("s.json:6: crane.payload.wind_force"), HasSubstr("max_sway_deg")));
  EXPECT_THAT(refusal(small_scene_with_replans(
                  R"({"add_obstacles": [{"type": "sphere", "center": [1, 1, 0], "radius": -1}]})")),
              StartsWith("s.json:17: replans[0].add_obstacles[0].radius"));
}

}  // namespace
}  // namespace crane_demos
