// The comparison is fair only if the peers face the problem that the library does.
#include <gtest/gtest.h>

#include <numbers>
#include <random>
#include <utility>

#include "files/scene_file.hpp"
#include "our_planner.hpp"
#include "peers/flat_limits.hpp"
#include "peers/free_space.hpp"
#include "peers/navmesh.hpp"
#include "peers/rrt_connect.hpp"
#include "peers/shaped_drive.hpp"
#include "peers/sst.hpp"
#include "worlds/catalogue.hpp"
#include "worlds/parts.hpp"

namespace crane_compare {
namespace {

using Eigen::Array3d;

Scene scene_named(const std::string &name) {
  return crane_demos::read_scene(CRANE_SOURCE_DIR "/demos/scenes/" + name + ".json");
}

// The library's verdict on an instant of this motion.
bool library_accepts(const Scene &scene, crane::Planner &planner, const FlatMotion &motion) {
  auto piece = crane::make<crane_piece>();
  piece.duration = 1e-6;
  for (int axis = 0; axis < 3; ++axis) {
    for (int order = 0; order < motion.cols(); ++order) {
      piece.coefficients[axis][order] = motion(axis, order) / std::tgamma(order + 1);
    }
  }
  return planner.check(crane::Trajectory(scene.config, {piece})).verdict == CRANE_VERDICT_CLEAR;
}

// An instant is its own start, where the library would ease a clearance.
Scene with_clearance_built_in(Scene scene) {
  const double clearance = std::exchange(scene.config.clearance, 0);
  for (crane_obstacle &obstacle : scene.obstacles) {
    obstacle.radius += clearance;
    obstacle.height += 2 * clearance;
  }
  return scene;
}

// Compares the verdicts on random motions, whose derivatives are up to `vigour` times the limits.
void expect_agreement(const Scene &scene, double vigour) {
  constexpr int kMotions = 1000;
  const FreeSpace space(scene);
  crane::Planner planner = planner_for(with_clearance_built_in(scene), 1);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  const Array3d acceleration = vigour * top_accelerations(scene.config);
  FlatMotion spread;
  spread << (space.highest() - space.lowest()) / 2, vigour * top_speeds(scene.config), acceleration,
      acceleration, acceleration;

  int accepted = 0;
  for (int i = 0; i < kMotions; ++i) {
    FlatMotion motion = spread * FlatMotion::NullaryExpr([&] { return uniform(random); });
    motion.col(0) += (space.highest() + space.lowest()) / 2;
    const bool valid = space.is_clear(motion.col(0)) && is_within_limits(scene.config, motion);
    ASSERT_EQ(valid, library_accepts(scene, planner, motion)) << scene.file << "\n" << motion;
    accepted += valid ? 1 : 0;
  }
  EXPECT_GT(accepted, 10);
  EXPECT_LT(accepted, kMotions - 10);
}

TEST(Peers, SeeTheSameObstacles) {
  for (const char *name : {"lab-1", "workshop", "overhead-beam", "container-yard"}) {
    expect_agreement(scene_named(name), 0);
  }
}

TEST(Peers, HaveTheSameLimits) {
  for (const char *name : {"lab-1", "workshop"}) {
    Scene scene = scene_named(name);
    scene.obstacles.clear();
    expect_agreement(scene, 1.1);
  }
}

TEST(Peers, DriveEachLegAsAShapedTrapezoid) {
  const crane_config config = scene_named("lab-1").config;
  const double acceleration = 3.2 / (8.8 + 2.16);  // the bridge's force binds, not the sway
  const double shaper = std::numbers::pi * std::sqrt(0.6 / 9.81);
  const double cruising = 2 / 0.5 + 0.5 / acceleration + shaper;
  const double short_of_top_speed = 2 * std::sqrt(0.1 / acceleration) + shaper;
  const double lifting = 0.2 / 0.2 + 0.2 * (24 + 2.16) / (35 - 2.16 * 9.81);
  EXPECT_NEAR(shaped_duration(config, {{0, 0, 0.5}, {2, 0, 0.5}, {2.1, 0, 0.5}, {2.1, 0, 0.7}}),
              cruising + short_of_top_speed + lifting, 1e-9);
}

TEST(Peers, SolveWhatIsWithinTheirReach) {
  set_up_ompl();
  Scene scene = scene_named("lab-1");
  const auto around_walls = run_rrt_connect(scene);
  EXPECT_TRUE(around_walls.solved());
  EXPECT_GT(around_walls.duration, shaped_duration(scene.config, {Array3d(scene.start.position),
                                                                  Array3d(scene.target.position)}));

  scene.obstacles.clear();
  scene.start.position[1] = 0.6;
  scene.start.position[2] = 0.45;
  scene.start.velocity[0] = 0.4;
  scene.target = scene.start;
  scene.target.position[0] += 0.6;
  EXPECT_TRUE(run_sst(scene, kNever, 5000).solved());
}

TEST(Detour, GoesRoundWhatStopsTheLoadOrItsRope) {
  Scene scene = world_named("maze", 1).scene;
  Array3d::Map(scene.start.position) << 2, 10, 1;
  Array3d::Map(scene.target.position) << 46, 10, 1;
  scene.obstacles.clear();
  EXPECT_NEAR(run_detour(scene).duration, 44, 1e-3);

  // The trolley, at 0.5 m/s, must go out to y = 41 and back. The bridge crosses 3 m meanwhile.
  scene.obstacles = {standing_box(24, 15, {1, 50, 8})};
  const double round_the_end = 2 * 31 / 0.5 + 3;
  EXPECT_NEAR(run_detour(scene).duration, round_the_end, 3);
  scene.obstacles[0].center[2] = 10;
  EXPECT_NEAR(run_detour(scene).duration, round_the_end, 3);

  scene.obstacles = {standing_box(24, 15, {1, 50, 3})};
  EXPECT_NEAR(run_detour(scene).duration, 44 + 2 * 5.5 / 0.2, 1e-3);
}

TEST(Detour, PassesTheDoorsThatTheLoadDoes) {
  Scene scene = world_named("maze", 1).scene;
  for (const double door : {1.9, 2.7}) {
    scene.obstacles = {standing_box(24, -1 - door / 2, {1, 50, 8}),
                       standing_box(24, 49 + door / 2, {1, 50, 8})};
    EXPECT_EQ(run_detour(scene).solved(), door > 2) << door;
  }
}

}  // namespace
}  // namespace crane_compare
