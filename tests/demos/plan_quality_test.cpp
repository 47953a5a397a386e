// How good the plans for the shipped scenes are, on budgets that do not depend on the machine.
#include <gmock/gmock.h>

#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <numbers>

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
    Scene scene = shipped_scene(name);
    scene.rules = {};  // The known costs are of the bare moves.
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

TEST(PlanQuality, IsWithinOnePercentOnTheLabScenesAfterFewIterations) {
  const auto known =
      nlohmann::json::parse(std::ifstream(source_path("tests/data/best-known.json")));
  for (const auto &[name, iterations] :
       {std::pair("lab-1", 30U), {"lab-2", 25U}, {"lab-open", 12U}}) {
    const Plan plan = run_scene(shipped_scene(name), {.iterations = iterations}).front();
    EXPECT_LT(plan.result.cost, 1.01 * known.at(name).at("cost").get<double>()) << name;
  }
}

// The costs are those after 1500 iterations.
TEST(PlanQuality, IsWithinThreePercentOfKnownCostsWithSlewingCranesAndParts) {
  for (const auto &[name, known] : {std::pair("tower-open", 48.1),
                                    {"tower-site", 38.8},
                                    {"tower-long-way-round", 72.5},
                                    {"tower-past-the-mast", 50.4},
                                    {"precast-panel", 65.9},
                                    {"pillar-jib", 42.7},
                                    {"boom-open", 29.2},
                                    {"boom-over-roof", 30.6},
                                    {"gantry-cabin-under-duct", 37.8},
                                    {"gantry-legs", 42.3}}) {
    const Scene scene = shipped_scene(name);
    const Plan plan = run_scene(scene, {.iterations = 200}).front();
    ASSERT_TRUE(plan.ok()) << plan.message;
    EXPECT_LT(plan.result.cost, 1.03 * known) << name;
    EXPECT_LE(plan.result.cost_lower_bound, plan.result.cost) << name;
  }
}

using Json = nlohmann::json;

double duration_of(const Json &scene, uint64_t iterations) {
  const Plan plan =
      run_scene(parse_scene(scene.dump(), "s.json"), {.iterations = iterations}).front();
  if (!plan.ok()) throw std::runtime_error(plan.message);
  return plan.result.duration;
}

// The walls of a cell around (2, 0.6), whose inside is twice that wide and 0.4 m high.
Json cell_walls(const std::string &kind, double half) {
  if (kind == "voxels") {
    const Json layer = {"####", "#..#", "#..#", "####"};
    return Json::array({{{"type", "voxels"},
                         {"center", {2, 0.6, 0.2}},
                         {"spacing", {half, half, 0.2}},
                         {"layers", {layer, layer}}}});
  }
  Json walls = Json::array();
  Json mesh = {{"type", "mesh"}};
  const int count = kind == "boxes" ? 4 : 12;
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * std::numbers::pi * i / count;
    const auto at = [&](double radius, double height) {
      return Json{2 + radius * std::cos(angle), 0.6 + radius * std::sin(angle), height};
    };
    walls.push_back({{"type", "box"},
                     {"center", at(half + 0.02, 0.2)},
                     {"size", {0.04, 2 * half, 0.4}},
                     {"yaw_deg", 360 * i / count}});
    for (const double height : {0.0, 0.4})
      mesh["vertices"].push_back(at(half / std::cos(std::numbers::pi / count), height));
    const int next = 2 * (i + 1) % (2 * count);
    mesh["triangles"].push_back({2 * i, 2 * i + 1, next});
    mesh["triangles"].push_back({2 * i + 1, next + 1, next});
  }
  return kind == "boxes" ? walls : Json::array({mesh});
}

// Going straight up or down costs about the time that the rope takes to lean, beside a cell with
// play. Resting at the route's corners would cost a quarter of the move and more.
TEST(PlanQuality, ACellWithGapsUnderTheClearanceCostsLittleTime) {
  Json scene = Json::parse(kSmallScene);
  scene["target"]["position"] = {2, 0.6, 0.15};
  for (const std::string kind : {"boxes", "voxels", "mesh"}) {
    scene["crane"]["payload"] = {{"mass", 2.16}, {"size", {0.08, 0.08, 0.08}}};
    if (kind == "mesh") scene["crane"]["payload"] = {{"mass", 2.16}, {"radius", 0.04}};
    scene["obstacles"] = cell_walls(kind, 0.06);
    const double with_play = duration_of(scene, 80);
    for (const double gap : {0.0005, 0.006}) {
      scene["obstacles"] = cell_walls(kind, 0.04 + gap);
      EXPECT_LT(duration_of(scene, 80), 1.14 * with_play) << kind << ", in, " << gap;
      Json back = scene;
      std::swap(back["start"], back["target"]);
      EXPECT_LT(duration_of(back, 80), 1.14 * with_play) << kind << ", out, " << gap;
    }
  }
}

// With snap all but free, a move lasts no longer than a trapezoid that is shaped to leave no swing.
TEST(PlanQuality, BeatsInputShapingOnCranesOfEverySize) {
  constexpr double kGravity = 9.81;
  for (const double rope : {0.05, 0.7, 9.0, 120.0}) {
    const double swing_time = std::sqrt(rope / kGravity);
    for (const double pace : {0.03, 0.15}) {
      const double speed = pace * rope / swing_time;
      const double acceleration = 3 * speed / swing_time;
      const auto drive = [&](double low, double high) {
        return Json{{"mass", 1},
                    {"range", {low, high}},
                    {"max_speed", speed},
                    {"max_acceleration", acceleration}};
      };
      for (const double swings : {2.0, 7.0, 25.0}) {
        const double distance = swings * swing_time * speed;
        const Json scene = {{"format", 1},
                            {"crane",
                             {{"rail_height", 2 * rope},
                              {"max_sway_deg", 40},
                              {"payload", {{"mass", 1}, {"radius", rope / 20}}},
                              {"bridge", drive(-rope, 5 * rope)},
                              {"trolley", drive(-rope, rope)},
                              {"hoist", drive(rope / 2, 1.5 * rope)}}},
                            {"clearance", 0},
                            {"snap_weight", 1e-7 * std::pow(swing_time, 6) / (speed * speed)},
                            {"start", {{"position", {0, 0, rope}}}},
                            {"target", {{"position", {distance, 0, rope}}}}};
        const double unshaped = distance / speed + speed / acceleration;
        const double duration = duration_of(scene, 150);
        EXPECT_GT(duration, unshaped);
        EXPECT_LT(duration, 1.02 * (unshaped + std::numbers::pi * swing_time))
            << rope << " m, " << pace << ", " << swings;
      }
    }
  }
}

TEST(PlanQuality, PlansUnderRulesDoNotStopOnTheWay) {
  for (const char *name : {"workshop-shift", "overhead-beam", "builders-yard", "container-yard",
                           "paint-line", "windy-quay"}) {
    const Scene scene = shipped_scene(name);
    for (const Plan &plan : run_scene(scene, {.iterations = 300})) {
      ASSERT_TRUE(plan.ok()) << plan.message;
      const crane::Trajectory trajectory(scene.config, plan.pieces);
      double slowest = INFINITY;
      for (int tenths = 20; tenths < 10 * (trajectory.duration() - 2); ++tenths) {
        const auto [x, y, z] = trajectory.sample(tenths / 10.0).velocity;
        slowest = std::min(slowest, std::hypot(x, y, z));
      }
      EXPECT_GT(slowest, 0.02) << name;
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
  EXPECT_GE(count, 17);
}

// The answer to the last request of a solvable case, sampled densely.
struct LastPlan {
  explicit LastPlan(const std::string &name) {
    const Scene scene = read_scene(source_path("tests/data/solvable/" + name + ".json"));
    const Plan plan = run_scene(scene, {.iterations = 300}).back();
    if (!plan.ok()) throw std::runtime_error(plan.message);
    result = plan.result;
    const crane::Trajectory trajectory(scene.config, plan.pieces);
    constexpr int kSteps = 5000;
    for (int step = 0; step <= kSteps; ++step) {
      samples.push_back(trajectory.sample(result.duration * step / kSteps));
    }
  }

  crane_result result{};
  std::vector<crane_sample> samples;
};

TEST(PlanQuality, AStopJustAfterLiftOffEndsNearby) {
  const LastPlan stop("stop-after-lift-off");
  EXPECT_LE(stop.result.duration, 5);
  const double *from = stop.samples.front().position;
  const double *to = stop.samples.back().position;
  EXPECT_LT(std::hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]), 1);
}

TEST(PlanQuality, AStopWithinTheClearanceKeepsHalfOfItsGap) {
  const LastPlan stop("stop-inside-clearance");
  EXPECT_LE(stop.result.duration, 5);
  EXPECT_GT(stop.result.clearance_holds_from, 0);
  EXPECT_GE(stop.result.least_gap, 0.29 / 2);
  constexpr double kTruckSide = 9.99;
  constexpr double kLoadRadius = 0.7;
  for (const crane_sample &sample : stop.samples) {
    ASSERT_GE(kTruckSide - sample.position[1] - kLoadRadius, 0.29 / 2);
  }
}

TEST(PlanQuality, SlowsDownToALowerLimitWithoutReversing) {
  const LastPlan move("slow-down");
  EXPECT_LE(move.result.duration, 116);
  for (const crane_sample &sample : move.samples) {
    ASSERT_GE(sample.drive_speed[CRANE_BRIDGE], -1e-6);
  }
}

}  // namespace
}  // namespace crane_demos
