// Tower and boom cranes. Bullet's links and joints know nothing of the library's flatness maps.
#include <gmock/gmock.h>

#include <cmath>

#include "bullet_sim/route_corners.hpp"
#include "bullet_sim/trapezoid_move.hpp"
#include "flights.hpp"
#include "simulate/simulation_summary.hpp"

namespace crane::bullet {
namespace {

using testing::HasSubstr;

constexpr RigOptions kOnMotors{Drive::kVelocity};
constexpr const char *kTower = "building-site";
constexpr const char *kBoom = "mobile-crane";

Rig resting_rig(const crane_config &config, const RigOptions &options, const btVector3 &drives) {
  return {config, options, TrapezoidMove(config, std::array{drives}).sample(0)};
}

TEST(SlewingRig, ASteadySlewSwingsTheLoadOutAsOnAMerryGoRound) {
  for (const auto &[name, second, radius] :
       {std::tuple{kTower, 20.0, 20.0}, {kBoom, 60 * kDegree, 30 * 0.5 - 1.8}}) {
    const crane_demos::Scene scene = scene_named(name);
    constexpr double kRate = 0.3;  // rad/s
    constexpr double kLength = 8;
    double lean = 0;
    for (int i = 0; i < 50; ++i) {
      lean = std::atan(kRate * kRate * (radius + kLength * std::sin(lean)) / scene.config.gravity);
    }
    const double circle = radius + kLength * std::sin(lean);
    const double height =
        Geometry(scene.config).pivot({0, second, 0}).z() - kLength * std::cos(lean);
    auto start = make<crane_sample>();
    store({circle, 0, height}, start.position);
    store({0, kRate * circle, 0}, start.velocity);
    store({-kRate * kRate * circle, 0, 0}, start.acceleration);
    store({0, second, kLength}, start.drive_position);
    start.drive_speed[CRANE_SLEW] = kRate;
    auto command = make<crane_drive_command>();
    command.speed[CRANE_SLEW] = kRate;

    Rig rig(scene.config, kOnMotors, start);
    while (rig.time() < 15) {
      rig.step(command);
      const btVector3 expected = btVector3(circle, 0, height).rotate({0, 0, 1}, kRate * rig.time());
      ASSERT_LT(rig.pose().payload.distance(expected), 1e-4) << name << " at " << rig.time();
    }
  }
}

TEST(SlewingRig, ATowersTorqueAddsUpToItsAngularMomentum) {
  const crane_demos::Scene scene = scene_named(kTower);
  const crane_config &config = scene.config;
  Rig rig = resting_rig(config, {Drive::kForce}, {1, 20, 10});
  auto command = make<crane_drive_command>();
  store({5e4, -400, config.payload_mass * config.gravity}, command.force);
  while (rig.time() < 10) rig.step(command);
  const LoadPose before = rig.pose();
  const double impulse = 5e4 * (rig.time() + rig.step_size());
  rig.step(command);
  const LoadPose after = rig.pose();

  const double turn = btAngle(before.pivot * btVector3(1, 1, 0), after.pivot * btVector3(1, 1, 0));
  const double momentum =
      (config.slew_inertia * turn + config.trolley_mass * before.pivot.cross(after.pivot).z() +
       config.payload_mass * before.payload.cross(after.payload).z()) /
      rig.step_size();
  EXPECT_NEAR(momentum / impulse, 1, 1e-5);
}

TEST(SlewingRig, ABoomCraneRefusesForces) {
  const crane_demos::Scene scene = scene_named(kBoom);
  EXPECT_THAT(
      [&] {
        return resting_rig(scene.config, {Drive::kForce}, {0, 1, 10});
      },
      testing::ThrowsMessage<std::invalid_argument>(HasSubstr("masses are not known")));
}

// Far beyond the cranes' limits, and across 180 degrees, so that every term of the maps counts.
TEST(SlewingRig, FollowsAFastMoveInWindWithinAMillimetre) {
  for (const auto &[name, drive] :
       {std::pair{kTower, Drive::kForce}, {kTower, Drive::kVelocity}, {kBoom, Drive::kVelocity}}) {
    crane_demos::Scene scene = scene_named(name);
    scene.config.payload_damping = 0.05;
    store({150, -100, 0}, scene.config.wind_force);
    Site empty;
    const FlightReport report =
        fly(scene.config, {drive}, empty.world(),
            motion_of(scene.config, {straight_piece({-8, 14, 2}, {-17, -12, 9}, 22)}));
    EXPECT_GT(report.peak_sway, 2 * kDegree);
    EXPECT_LT(report.tracking_error, 1e-3) << name;
  }
}

class SlewingPlans : public testing::TestWithParam<const char *> {};
INSTANTIATE_TEST_SUITE_P(Scenes, SlewingPlans,
                         testing::Values("boom-open", "boom-over-roof", kBoom, kTower, "pillar-jib",
                                         "precast-panel", "tower-long-way-round", "tower-open",
                                         "tower-past-the-mast", "tower-site"));

TEST_P(SlewingPlans, AreFlownOpenLoopWithinAMillimetre) {
  const crane_demos::Scene scene = scene_named(GetParam());
  const crane_demos::Plan plan = crane_demos::run_scene(scene, {.iterations = 100}).front();
  ASSERT_TRUE(plan.ok()) << plan.message;
  Site site(scene.obstacles);
  for (const Drive drive : {Drive::kVelocity, Drive::kForce}) {
    if (drive == Drive::kForce && scene.config.type == CRANE_TYPE_BOOM) continue;
    const FlightReport report =
        fly(scene.config, {drive}, site.world(), motion_of(scene.config, plan.pieces));
    expect_clean_flight(report, 1e-3, 0.02 * kDegree);
    EXPECT_LT(report.peak_sway, 1.001 * scene.config.max_sway);
  }
}

TEST(SlewingTrapezoid, GoesTheLongWayInOneLegIfThePathDoes) {
  const crane_demos::Scene scene = scene_named(kTower);
  const crane_config &config = scene.config;
  const TrapezoidMove round(config, std::array<btVector3, 2>{{{2, 20, 10}, {6.5, 20, 10}}});
  Site empty;
  const std::vector<btVector3> corners =
      route_corners(config, empty.world(), resting_path(config, round, 0, INFINITY, {2, 0, 0}));
  ASSERT_EQ(corners.size(), 2U);
  EXPECT_LT(corners[1].distance({6.5, 20, 10}), 1e-9);
  EXPECT_NEAR(round.duration(),
              4.5 / config.slew_max_speed + config.slew_max_speed / config.slew_max_acceleration,
              1e-9);
}

class SlewingGaps : public testing::Test {
 protected:
  // Of that pair, with the load at rest.
  double gap(const BodyPair &pair, const btVector3 &drives) {
    const LoadPose pose = Geometry(scene.config).resting_pose(drives);
    for (const Gap &found : Proximity(scene.config, site.world()).gaps_within(20, pose)) {
      if (pair == static_cast<const BodyPair &>(found)) return found.distance;
    }
    return INFINITY;
  }

  crane_demos::Scene scene = scene_named(kTower);
  Site site;
};

TEST_F(SlewingGaps, ABoxLoadTurnsWithTheJib) {
  // The load is 6 m long across the jib, and 1.2 m wide along it.
  const btCollisionObject *wall = &site.add(box_at({25.5, 0, 5}, {1, 100, 10}));
  EXPECT_NEAR(gap({Body::kPayload, wall}, {0, 20, 30}), 25 - 20 - 0.6, 1e-4);
  const double slew = 0.5;
  EXPECT_NEAR(gap({Body::kPayload, wall}, {slew, 20, 30}),
              25 - 20.6 * std::cos(slew) - 3 * std::sin(slew), 1e-4);
}

TEST_F(SlewingGaps, LoadAndRopeMeetTheMastButNotTheJib) {
  constexpr uint32_t kMast = 2;
  constexpr uint32_t kJib = 3;
  EXPECT_NEAR(gap({Body::kPayload, nullptr, kMast}, {0, 4, 20}), 4 - 0.6 - 1, 1e-4);
  EXPECT_NEAR(gap({Body::kRope, nullptr, kMast}, {0, 4, 20}), 4 - 1, 1e-4);
  EXPECT_NEAR(gap({Body::kPayload, nullptr, kJib}, {1, 20, 5}), 5 + 0.2 - 0.4, 1e-4);
  EXPECT_EQ(gap({Body::kRope, nullptr, kJib}, {1, 20, 5}), INFINITY);
}

TEST_F(SlewingGaps, ABoomLuffsAwayFromARoofThatItsCarrierMayTouch) {
  scene = scene_named(kBoom);
  constexpr uint32_t kCarrier = 1;
  constexpr uint32_t kBoomPart = 4;
  // Its near edge is 10 m ahead of the hinge and 5 m above it.
  const btCollisionObject *roof = &site.add(box_at({0, 10.2, 4.15}, {40, 4, 8.3}));
  for (const double luff : {40 * kDegree, 70 * kDegree}) {
    EXPECT_NEAR(gap({Body::kPart, roof, kBoomPart}, {90 * kDegree, luff, 4}),
                10 * std::sin(luff) - 5 * std::cos(luff) - 0.7, 1e-4);
  }
  EXPECT_EQ(gap({Body::kPart, roof, kCarrier}, {90 * kDegree, 1, 4}), INFINITY);
}

TEST(SlewingSimulation, NamesThePartThatTouches) {
  crane_demos::Scene scene = scene_named(kBoom);
  // The boom sweeps through this, and the load runs into the carrier.
  scene.obstacles.push_back(box_at({3, 0, 25}, {6, 1, 10}));
  scene.obstacle_sources.push_back({"obstacles[1]", "pylon"});
  crane_demos::Plan plan;
  plan.status = "ok";
  plan.pieces = {straight_piece({7, -8, 2}, {7, 8, 2}, 25)};
  const crane_demos::SimulationOptions options{kOnMotors, {}};
  const std::string summary =
      summarize(scene, options, crane_demos::simulate(scene, options, {plan}, "plan.json"));
  EXPECT_THAT(summary,
              HasSubstr(R"(planned move's crane.parts[3] "boom" hits obstacles[1] "pylon")"));
  EXPECT_THAT(summary, HasSubstr(R"(planned move's payload hits crane.parts[0] "carrier")"));
}

TEST(SlewingSimulation, FeedbackHoldsTheLoadAgainstGustsOnBothRigs) {
  for (const auto &[name, is_game] : {std::pair{kTower, true}, {kBoom, true}, {kBoom, false}}) {
    crane_demos::Scene scene = scene_named(name);
    scene.config.reserve = 0.2;
    scene.obstacles.clear();
    scene.rules = {};
    store({14, 0, 10}, scene.start.position);
    store({12, 12, 12}, scene.target.position);
    const auto error = [&scene, game = is_game](bool feedback) {
      const crane_demos::Simulation simulation =
          crane_demos::simulate(scene,
                                {.rig = {Drive::kVelocity, 60},
                                 .payload_mass = {},
                                 .is_game = game,
                                 .feedback = feedback,
                                 .gusts = 0.005},
                                {.iterations = 50});
      return simulation.planned.value().report.tracking_error;
    };
    EXPECT_LT(error(true), 0.6 * error(false)) << name;
  }
}

}  // namespace
}  // namespace crane::bullet
