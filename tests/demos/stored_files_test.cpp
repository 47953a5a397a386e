// Files that every later release must read with the same meaning. They are never edited or written
// anew: a new key gets a new file.
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "files/scene_file.hpp"
#include "requests/scene_runner.hpp"
#include "slewing_scenes.hpp"

namespace crane_demos {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::Pointwise;

std::string stored(const std::string &name) { return source_path("tests/data/stored/" + name); }

auto is_near(const std::vector<double> &values) { return Pointwise(DoubleNear(1e-9), values); }

std::vector<double> vertices_of(const crane_obstacle &obstacle) {
  return {obstacle.vertices, obstacle.vertices + 3 * obstacle.vertex_count};
}

class StoredScene : public testing::Test {
 protected:
  const Scene scene = read_scene(stored("every-key-format-1.json"));
};

TEST_F(StoredScene, KeepsItsCrane) {
  const crane_config &c = scene.config;
  EXPECT_THAT((std::array{c.rail_height, c.gravity, c.max_sway, c.clearance, c.snap_weight}),
              is_near({1.1, 9.8, std::numbers::pi / 60, 0.015, 0.05}));
  EXPECT_THAT((std::array{c.payload_mass, c.payload_size[0], c.payload_size[1], c.payload_size[2],
                          c.payload_radius}),
              ElementsAre(2, 0.02, 0.03, 0.04, 0.01));
  EXPECT_THAT((std::array{c.bridge_mass, c.bridge_range[0], c.bridge_range[1], c.bridge_max_speed,
                          c.bridge_max_acceleration, c.bridge_max_force}),
              ElementsAre(9, -0.1, 2.7, 0.5, 0.6, 7));
  EXPECT_THAT((std::array{c.trolley_mass, c.trolley_range[0], c.trolley_range[1],
                          c.trolley_max_speed, c.trolley_max_acceleration, c.trolley_max_force}),
              ElementsAre(4, -0.2, 1.3, 0.4, 0.7, 6));
  EXPECT_THAT((std::array{c.hoist_mass, c.hoist_range[0], c.hoist_range[1], c.hoist_max_speed,
                          c.hoist_max_acceleration, c.hoist_max_force, c.hoist_min_force}),
              ElementsAre(24, 0.35, 1, 0.2, 0.8, 35, 5));
}

TEST_F(StoredScene, KeepsItsObstacles) {
  const double half = std::sqrt(0.5);
  // Shape, centre, rotation, radius.
  const std::vector<std::vector<double>> expected{
      {CRANE_SHAPE_BOX, 0.7, 0.3, 0.2, 0, 0, half, half, 0},
      {CRANE_SHAPE_CYLINDER, 2, 0, 0.1, 0.6, 0, 0, 0.8, 0.1},
      {CRANE_SHAPE_SPHERE, 2, 1, 0.1, 0, 0, 0, 1, 0.12},
      {CRANE_SHAPE_CAPSULE, 2.5, 1, 0.1, 0, 0.6, 0, 0.8, 0.05},
      {CRANE_SHAPE_PLANE, 0, 2, 0, half, 0, 0, half, 0},
      {CRANE_SHAPE_HULL, 3, 0, 0, 0, 0, 1, 0, 0.01},
      {CRANE_SHAPE_HULL, 4, 0, 0, 0, 0, 0.6, 0.8, 0},
      {CRANE_SHAPE_MESH, 5, 0, 0, 0, 0, 0, 1, 0.02},
      {CRANE_SHAPE_MESH, 7, 0, 0, 0, 0, 0, 1, 0},
      {CRANE_SHAPE_HEIGHT_FIELD, 9, 0, 0, 0, 0, 0, 1, 0.03},
      {CRANE_SHAPE_VOXELS, 11, 0, 0, 0, 0, 0, 1, 0.04}};
  const std::vector<crane_obstacle> &all = scene.obstacles;
  ASSERT_EQ(all.size(), expected.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    std::vector<double> read{static_cast<double>(all[i].shape)};
    read.insert(read.end(), std::begin(all[i].center), std::end(all[i].center));
    read.insert(read.end(), std::begin(all[i].rotation), std::end(all[i].rotation));
    read.push_back(all[i].radius);
    EXPECT_THAT(read, is_near(expected[i])) << i;
  }
  EXPECT_EQ(scene.obstacle_sources[0].name, "crate");
  EXPECT_THAT(all[0].size, ElementsAre(0.1, 0.3, 0.4));
  EXPECT_THAT((std::array{all[1].height, all[3].height}), ElementsAre(0.3, 0.2));
  EXPECT_THAT(vertices_of(all[5]), ElementsAre(0, 0, 0, 0.1, 0.2, 0.3));
  EXPECT_THAT(vertices_of(all[6]), is_near({0, 0, 0, 0, 0, 0.6, 0, 0.4, 0, 0.2, 0, 0}));
  EXPECT_THAT(std::vector(all[7].triangles, all[7].triangles + 3), ElementsAre(0, 2, 1));
  EXPECT_NEAR(std::ranges::min(vertices_of(all[8])), -0.3, 1e-9);
  EXPECT_THAT((std::array{all[9].size[0], all[9].size[1]}), ElementsAre(0.5, 0.25));
  EXPECT_THAT((std::array{all[9].grid[0], all[9].grid[1]}), ElementsAre(3, 2));
  EXPECT_THAT(std::vector(all[9].heights, all[9].heights + 6),
              ElementsAre(0.1, 0.2, 0.3, 0.4, 0.5, 0.6));
  EXPECT_THAT(all[10].size, ElementsAre(0.1, 0.2, 0.3));
  EXPECT_THAT(all[10].grid, ElementsAre(3, 2, 2));
  EXPECT_THAT(std::vector(all[10].voxels, all[10].voxels + 12),
              ElementsAre(1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1));
}

void expect_the_scenes_moves(const Scene &scene, const std::vector<Plan> &plans) {
  ASSERT_EQ(plans.size(), 5U);
  const auto at = [&](std::size_t request, double time) {
    return crane::Trajectory(scene.config, plans[request].pieces).sample(time);
  };
  EXPECT_THAT(at(0, 0).position, is_near({0.2, 0.3, 0.3}));
  EXPECT_THAT(at(0, 0).velocity, is_near({0.01, 0, 0}));
  EXPECT_THAT(at(0, 0).acceleration, is_near({0, 0.02, 0}));
  EXPECT_THAT(at(0, 0).jerk, is_near({0, 0, 0.03}));
  EXPECT_THAT(at(0, INFINITY).position, is_near({1.2, 0.4, 0.35}));
  EXPECT_THAT(at(1, 0).position, Pointwise(DoubleNear(1e-9), at(0, 1.5).position));
  EXPECT_LT(at(1, INFINITY).position[0], 1.19);
  EXPECT_THAT(at(2, 0).position, Pointwise(DoubleNear(1e-9), at(1, INFINITY).position));
  EXPECT_THAT(at(3, 0).position, is_near({0.3, 0.8, 0.5}));
  EXPECT_THAT(at(3, INFINITY).position, is_near({0.1, 0.8, 0.5}));
  EXPECT_GT(plans[3].result.limits_hold_from, 0);
  EXPECT_EQ(plans[4].status, "invalid_target");
}

TEST_F(StoredScene, KeepsItsPlans) {
  const std::vector<Plan> plans = read_plans(stored("every-key-format-1.plan"));
  expect_the_scenes_moves(scene, plans);
  crane::Planner judge(scene.config);
  judge.add_obstacles(scene.obstacles);
  EXPECT_EQ(judge.check(crane::Trajectory(scene.config, plans.at(0).pieces)).verdict,
            CRANE_VERDICT_CLEAR);
}

TEST_F(StoredScene, IsStillAnsweredWithEveryKeyOfItsPlans) {
  const std::vector<Plan> plans = run_scene(scene, {.iterations = 100});
  expect_the_scenes_moves(scene, plans);
  const auto then = nlohmann::json::parse(contents_of(stored("every-key-format-1.plan")));
  const auto now = nlohmann::json::parse(format_plans(plans));
  for (std::size_t i = 0; i < plans.size(); ++i) {
    for (const auto &entry : then.at("plans").at(i).items()) {
      EXPECT_TRUE(now.at("plans").at(i).contains(entry.key())) << entry.key();
    }
  }
}

TEST(StoredTolerance, ForgivesAMonorailsSidewaysSway) {
  const Scene scene = read_scene(stored("position-tolerance-format-1.json"));
  EXPECT_EQ(scene.config.position_tolerance, 0.001);
  const Plan plan = run_scene(scene, {.iterations = 100}).front();
  EXPECT_TRUE(plan.ok()) << plan.message;
}

TEST(StoredRulesAndAir, KeepTheirValues) {
  const Scene scene = read_scene(stored("rules-and-air-format-1.json"));
  EXPECT_THAT((std::array{scene.config.payload_damping, scene.config.reserve}),
              ElementsAre(0.05, 0.1));
  EXPECT_THAT(scene.config.wind_force, ElementsAre(200, -300, 100));
  EXPECT_EQ(scene.rules_for(0), (Rules{1.5, 1, 2, 0.5, {6, 6, 3, 0.5, 9, 4, 2.5, 0}}));
  EXPECT_TRUE(scene.rules_for(1).empty());
  EXPECT_EQ(scene.rules_for(2), (Rules{0.3, 0.4, 0, 0.8, {4, 4, 2, 0}}));
}

TEST(StoredTower, KeepsItsValues) {
  const Scene scene = read_scene(stored("tower-format-1.json"));
  const crane_config &c = scene.config;
  EXPECT_EQ(c.type, CRANE_TYPE_TOWER);
  EXPECT_THAT((std::array{c.slew_range[0], c.slew_range[1], c.slew_max_speed,
                          c.slew_max_acceleration, c.payload_yaw}),
              is_near({-100 * kOneDegree, 200 * kOneDegree, 6 * kOneDegree, 2 * kOneDegree,
                       30 * kOneDegree}));
  EXPECT_THAT((std::array{c.slew_inertia, c.slew_max_torque, c.rail_height, c.trolley_range[1]}),
              ElementsAre(80'000, 9000, 12, 16));
  EXPECT_THAT(std::vector(c.load_chart, c.load_chart + 2 * c.load_chart_rows),
              ElementsAre(4, 2000, 10, 1200, 16, 600));
  // Member, shape, centre, radius, height.
  const std::vector<std::vector<double>> expected{
      {CRANE_ON_BASE, CRANE_SHAPE_CYLINDER, 0, 0, 6, 0.5, 12},
      {CRANE_ON_SLEW, CRANE_SHAPE_CAPSULE, 6.5, 0, 12.5, 0.3, 21},
      {CRANE_ON_SLEW, CRANE_SHAPE_BOX, -3.5, 0, 11.5, 0, 0},
      {CRANE_ON_TROLLEY, CRANE_SHAPE_SPHERE, 0, 0.9, 11.8, 0.15, 0},
      {CRANE_ON_SLEW, CRANE_SHAPE_HULL, 0, 1.2, 10, 0, 0}};
  ASSERT_EQ(c.part_count, expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const crane_obstacle &shape = *c.parts[i].shape;
    EXPECT_THAT((std::array{1.0 * c.parts[i].on, 1.0 * shape.shape, shape.center[0],
                            shape.center[1], shape.center[2], shape.radius, shape.height}),
                is_near(expected[i]))
        << i;
  }
  EXPECT_STREQ(c.parts[2].name, "ballast");
  EXPECT_THAT(scene.obstacles.at(0).center, ElementsAre(6.5, 5, 0.5));
  EXPECT_DOUBLE_EQ(scene.obstacles.at(0).height, 5);
}

TEST(StoredBoom, KeepsItsValues) {
  const Scene scene = read_scene(stored("boom-format-1.json"));
  const crane_config &c = scene.config;
  EXPECT_EQ(c.type, CRANE_TYPE_BOOM);
  EXPECT_THAT(
      (std::array{c.boom_length, c.boom_foot[0], c.boom_foot[1], c.slew_range[0], c.slew_range[1]}),
      ElementsAre(20, 1, 2, 0, 0));
  EXPECT_THAT(
      (std::array{c.luff_range[0], c.luff_range[1], c.luff_max_speed, c.luff_max_acceleration}),
      is_near({20 * kOneDegree, 75 * kOneDegree, 2 * kOneDegree, kOneDegree}));
  EXPECT_EQ(c.parts[0].on, CRANE_ON_BOOM);
}

TEST(StoredGantryWithParts, KeepsItsValues) {
  const Scene scene = read_scene(stored("parts-format-1.json"));
  EXPECT_EQ(scene.config.type, CRANE_TYPE_GANTRY);
  EXPECT_DOUBLE_EQ(scene.config.payload_yaw, 90 * kOneDegree);
  EXPECT_EQ(scene.config.parts[0].on, CRANE_ON_BRIDGE);
  EXPECT_EQ(scene.config.parts[0].shape->height, 7);
}

TEST(StoredTree, OfFormatOneStillGivesItsPlan) {
  const Scene scene = read_scene(scene_path("lab-1"));
  SceneRunner runner(scene, {.first = true});
  runner.load_tree(stored("lab-1-format-1.tree"));
  const Plan plan = runner.run_next();
  ASSERT_TRUE(plan.ok()) << plan.message;
  EXPECT_LT(plan.result.cost, 8);
}

}  // namespace
}  // namespace crane_demos
