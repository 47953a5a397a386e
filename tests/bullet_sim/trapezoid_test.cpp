#include <cmath>

#include "bullet_sim/route_corners.hpp"
#include "bullet_sim/trapezoid_move.hpp"
#include "flights.hpp"

namespace crane::bullet {
namespace {

constexpr RigOptions kMotors{Drive::kVelocity, 240};

std::vector<btVector3> corners_of(const crane_config &config, Site &site, const Motion &motion) {
  return route_corners(config, site.world(), resting_path(config, motion, 0, INFINITY, {0, 0, 0}));
}

TEST(Trapezoid, TakesTheTextbookTime) {
  const crane_config config = scene_named("lab-open").config;
  const double acceleration = config.bridge_max_force / (config.bridge_mass + config.payload_mass);
  const auto duration_over = [&](double distance) {
    const std::vector<btVector3> corners{{0, 0, 0.5}, {distance, 0, 0.5}};
    return TrapezoidMove(config, corners).duration();
  };
  EXPECT_NEAR(duration_over(2), 2 / 0.5 + 0.5 / acceleration, 1e-12);
  EXPECT_NEAR(duration_over(0.1), 2 * std::sqrt(0.1 / acceleration), 1e-12);
  EXPECT_EQ(duration_over(0), 0);
}

TEST(Trapezoid, KeepsEveryDriveWithinItsLimits) {
  const crane_config config = scene_named("workshop").config;
  const std::vector<btVector3> corners{{2, 9, 8}, {30, 10, 7}, {30, 2, 6.5}, {29.9, 2, 4}};
  const TrapezoidMove move(config, corners);
  const btVector3 max_speed(config.bridge_max_speed, config.trolley_max_speed,
                            config.hoist_max_speed);
  const btVector3 max_force(config.bridge_max_force, config.trolley_max_force,
                            config.hoist_max_force);
  const btVector3 max_acceleration(config.bridge_max_acceleration, config.trolley_max_acceleration,
                                   config.hoist_max_acceleration);
  btVector3 speed_used(0, 0, 0);
  btVector3 effort_used(0, 0, 0);
  for (int step = -10; step < 100 * move.duration() + 10; ++step) {
    const crane_drive_command command = move.mean_command(0.01 * step, 0.01 * (step + 1));
    speed_used.setMax(to_vector(command.speed).absolute() / max_speed);
    effort_used.setMax(to_vector(command.force).absolute() / max_force);
    const crane_sample sample = move.sample(0.01 * step);
    effort_used.setMax(to_vector(sample.drive_acceleration).absolute() / max_acceleration);
  }
  EXPECT_LT(speed_used.distance({1, 1, 1}), 1e-9);
  EXPECT_NEAR(effort_used[effort_used.maxAxis()], 1, 1e-9);
  EXPECT_EQ(move.position(move.duration() + 1), btVector3(29.9, 2, config.rail_height - 4));
}

TEST(Trapezoid, LeavesTheSwayThatTheLinearPendulumPredicts) {
  const crane_config config = scene_named("lab-open").config;
  const std::vector<btVector3> corners{{0.2, 0.5, 0.9}, {1.7, 0.5, 0.9}};
  Site empty;
  const FlightReport report =
      fly(config, kMotors, empty.world(), std::make_shared<TrapezoidMove>(config, corners));

  const double acceleration = config.bridge_max_force / (config.bridge_mass + config.payload_mass);
  const double frequency = std::sqrt(config.gravity / 0.9);
  const double predicted =
      4 * acceleration / config.gravity *
      std::abs(std::sin(frequency * 0.5 / acceleration / 2) * std::sin(frequency * 1.5 / 0.5 / 2));
  ASSERT_GT(predicted, kDegree);
  EXPECT_NEAR(report.residual_sway.value_or(0), predicted, 0.01 * predicted);
}

TEST(Trapezoid, SwaysOnTheRouteThatThePlanFliesWithoutSway) {
  const crane_demos::Scene scene = scene_named("lab-1");
  Site site(scene.obstacles);
  const auto plan = motion_of(scene.config, example_pieces());
  const auto move =
      std::make_shared<TrapezoidMove>(scene.config, corners_of(scene.config, site, *plan));
  EXPECT_GT(fly(scene.config, kMotors, site.world(), move).residual_sway.value_or(0),
            0.3 * kDegree);

  // The route itself is fair: a load that did not swing would touch nothing.
  const Proximity proximity(scene.config, site.world());
  for (int step = 0; step < 100 * move->duration(); ++step) {
    const btVector3 payload = move->position(0.01 * step);
    const LoadPose hanging{{payload.x(), payload.y(), scene.config.rail_height}, payload};
    ASSERT_TRUE(proximity.gaps_within(0.4 * scene.config.clearance, hanging).empty());
  }
}

TEST(Trapezoid, GoesStraightWhereNothingIsInTheWay) {
  const crane_demos::Scene scene = scene_named("lab-open");
  Site empty;
  const std::vector<btVector3> corners =
      corners_of(scene.config, empty, *motion_of(scene.config, example_pieces()));
  ASSERT_EQ(corners.size(), 2U);
  EXPECT_LT(Geometry(scene.config)
                .resting_pose(corners[1])
                .payload.distance(to_vector(scene.target.position)),
            1e-9);
}

}  // namespace
}  // namespace crane::bullet
