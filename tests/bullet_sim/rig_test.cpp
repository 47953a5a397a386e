// The rig against closed forms of mechanics, without any plan.
#include <gmock/gmock.h>

#include <cmath>

#include "bullet_sim/trapezoid_move.hpp"
#include "flights.hpp"

namespace crane::bullet {
namespace {

constexpr double kRope = 0.6;

class RigTest : public testing::Test {
 protected:
  [[nodiscard]] Rig hanging(const RigOptions &options) const {
    const std::vector<btVector3> place{
        Geometry(config).resting_drives({1, 0.5, config.rail_height - kRope})};
    return {config, options, TrapezoidMove(config, place).sample(0)};
  }

  [[nodiscard]] crane_drive_command holding() const {
    auto command = make<crane_drive_command>();
    command.force[CRANE_HOIST] = config.payload_mass * config.gravity;
    return command;
  }

  static void run(Rig &rig, const crane_drive_command &command, double until) {
    while (rig.time() < until) rig.step(command);
  }

  crane_config config = scene_named("lab-open").config;
};

TEST_F(RigTest, APushedLoadSwingsAsAPendulumUnderHeldMotors) {
  Rig rig = hanging({Drive::kVelocity, 240});
  const btVector3 push(0.02, -0.01, 0);
  rig.push(push);
  const double frequency = std::sqrt(config.gravity / kRope);
  for (const double time : {0.3, 1.0, 4.0}) {
    run(rig, holding(), time);
    const crane_measurement measured = rig.measure();
    const double phase = frequency * rig.time();
    EXPECT_NEAR(measured.beta, push.x() / kRope / frequency * std::sin(phase), 5e-6);
    EXPECT_NEAR(measured.alpha, push.y() / kRope / frequency * std::sin(phase), 5e-6);
    EXPECT_NEAR(measured.beta_rate, push.x() / kRope * std::cos(phase), 2e-5);
    EXPECT_NEAR(measured.alpha_rate, push.y() / kRope * std::cos(phase), 2e-5);
    EXPECT_NEAR(measured.drive_position[CRANE_BRIDGE], 1, 1e-12);
  }
}

TEST_F(RigTest, DampingShrinksASwingAtHalfItsRate) {
  config.payload_damping = 0.3;
  Rig rig = hanging({Drive::kVelocity, 240});
  rig.push({0.02, 0, 0});
  run(rig, holding(), 4.3);
  const double frequency = std::sqrt(config.gravity / kRope - 0.15 * 0.15);
  EXPECT_NEAR(
      rig.measure().beta,
      0.02 / kRope / frequency * std::exp(-0.15 * rig.time()) * std::sin(frequency * rig.time()),
      1e-5);
}

TEST_F(RigTest, ALoadRestsLeaningInWindAndSwingsBackWhenThatDrops) {
  config.wind_force[1] = 0.02 * config.payload_mass * config.gravity;
  Rig rig = hanging({Drive::kVelocity, 240});
  run(rig, holding(), 1);
  EXPECT_NEAR(rig.measure().alpha, std::atan(0.02), 1e-9);
  EXPECT_NEAR(rig.pose().payload.y(), 0.5, 1e-9);
  rig.set_wind({0, 0, 0});
  run(rig, holding(), rig.time() + std::numbers::pi * std::sqrt(kRope / config.gravity));
  EXPECT_NEAR(rig.measure().alpha, -std::atan(0.02), 1e-5);
}

TEST_F(RigTest, AnglesAndTheirRatesMatchThePositionsInAWideSwing) {
  Rig rig = hanging({Drive::kVelocity, 2000});
  rig.push({1, 0, 0});
  run(rig, holding(), 0.3);
  rig.push({0, 1, 0});
  run(rig, holding(), 0.45);
  const crane_measurement before = rig.measure();
  rig.step(holding());
  const crane_measurement now = rig.measure();
  const btVector3 rope = rig.pose().payload - rig.pose().pivot;
  rig.step(holding());
  const crane_measurement after = rig.measure();

  EXPECT_GT(std::min(now.alpha, now.beta), 10 * kDegree);
  EXPECT_NEAR(now.alpha, std::atan2(rope.y(), -rope.z()), 1e-12);
  EXPECT_NEAR(now.beta, std::atan2(rope.x(), -rope.z()), 1e-12);
  EXPECT_NEAR(now.alpha_rate, (after.alpha - before.alpha) / (2 * rig.step_size()), 1e-5);
  EXPECT_NEAR(now.beta_rate, (after.beta - before.beta) / (2 * rig.step_size()), 1e-5);
}

TEST_F(RigTest, HoistForceAcceleratesPayloadAndDrumTogether) {
  for (const double drum : {24.0, 0.0}) {
    config.hoist_mass = drum;
    Rig rig = hanging({Drive::kForce, 240});
    crane_drive_command command = holding();
    command.force[CRANE_HOIST] += 0.5;
    run(rig, command, 0.5);
    const double rise = 0.5 / (config.payload_mass + drum) * (rig.time() + rig.step_size() / 2);
    EXPECT_NEAR(rig.measure().drive_speed[CRANE_HOIST], -rise, 1e-9);
  }
}

TEST_F(RigTest, DriveForcesMoveTheCentresOfMass) {
  for (const double bridge_mass : {8.8, 2.0}) {  // heavier and lighter than the trolley
    config.bridge_mass = bridge_mass;
    Rig rig = hanging({Drive::kForce, 240});
    const LoadPose start = rig.pose();
    crane_drive_command command = holding();
    command.force[CRANE_BRIDGE] = 0.3;
    command.force[CRANE_TROLLEY] = -0.2;
    run(rig, command, 2);

    const btVector3 moment =
        btVector3(bridge_mass, config.trolley_mass, 0) * (rig.pose().pivot - start.pivot) +
        config.payload_mass * (rig.pose().payload - start.payload);
    const double half_square = rig.time() * (rig.time() + rig.step_size()) / 2;
    EXPECT_NEAR(moment.x(), 0.3 * half_square, 1e-5);
    EXPECT_NEAR(moment.y(), -0.2 * half_square, 1e-5);
  }
}

TEST_F(RigTest, ARopeOfLinksSwingsAtThePeriodOfItsMassesAndKeepsItsLength) {
  Rig rig = hanging({Drive::kVelocity, 240, 5});
  rig.push({0.05, 0, 0});
  run(rig, holding(), 0.2);
  int crossings = 0;
  double widest_bend = 0;
  for (double side = 1; crossings < 10 && rig.time() < 20; rig.step(holding())) {
    const std::vector<btVector3> points = rig.rope_points();
    ASSERT_EQ(points.size(), 6U);
    double length = 0;
    for (int i = 0; i < 5; ++i) length += points[i].distance(points[i + 1]);
    ASSERT_NEAR(length, kRope, 1e-9);
    widest_bend = std::max(widest_bend, (points[1] - points[0]).angle(points[5] - points[4]));
    const btVector3 chord = points[5] - points[0];
    ASSERT_NEAR(rig.measure().beta, std::atan2(chord.x(), -chord.z()), 1e-12);
    if (side * chord.x() < 0) {
      side = -side;
      ++crossings;
    }
  }
  // The links' mass hangs higher than the payload's, which shortens the period a little.
  const double point_mass_period = 2 * std::numbers::pi * std::sqrt(kRope / config.gravity);
  EXPECT_LT(rig.time() / 5, point_mass_period);
  EXPECT_GT(rig.time() / 5, 0.99 * point_mass_period);
  EXPECT_GT(widest_bend, 0.01 * kDegree);
}

TEST_F(RigTest, ARopeOfLinksFollowsAPlanThatAssumesARigidOne) {
  const crane_demos::Scene scene = scene_named("lab-1");
  Site site(scene.obstacles);
  for (const Drive drive : {Drive::kForce, Drive::kVelocity}) {
    const auto motion = motion_of(scene.config, example_pieces());
    expect_clean_flight(fly(scene.config, {drive, 240, 5}, site.world(), motion), 0.003,
                        0.2 * kDegree);
  }
}

TEST_F(RigTest, DrivesCanAlternateInFlightAndExertThePlannedForces) {
  const auto motion = motion_of(config, {straight_piece({0.5, 0.2, 0.2}, {2, 1, 0.6}, 8)});
  Rig rig(config, {}, motion->sample(0));
  for (int step = 0; rig.time() < 8; ++step) {
    rig.set_drive(step / 100 % 2 == 0 ? Drive::kForce : Drive::kVelocity);
    const crane_sample planned = motion->sample(rig.time());
    const double from = rig.command_window_start();
    rig.step(motion->mean_command(from, from + rig.step_size()));
    if (step % 100 == 0) continue;  // Motors make up any lag in their first step.
    ASSERT_LT(rig.drive_forces().distance(to_vector(planned.drive_force)), 0.02) << step;
  }
  EXPECT_LT(rig.pose().payload.distance({2, 1, 0.6}), 1e-4);
}

TEST_F(RigTest, RefusesMoreLinksThanTheRateCanHold) {
  for (const int links : {0, 20, 1000}) {
    const auto build = [&] { return hanging({Drive::kForce, 240, links}); };
    EXPECT_THAT(build, testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("links")));
  }
}

TEST_F(RigTest, RefusesAnotherFrame) {
  config.up_axis = CRANE_UP_Y;
  EXPECT_THAT([&] { return hanging({}); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("frame")));
}

TEST_F(RigTest, RefusesARateOrMassThatCannotBe) {
  using testing::HasSubstr;
  using testing::ThrowsMessage;
  const auto without_rate = [&] { return hanging({Drive::kForce, 0}); };
  EXPECT_THAT(without_rate, ThrowsMessage<std::invalid_argument>(HasSubstr("rate")));
  config.payload_mass = NAN;
  EXPECT_THAT([&] { return hanging({}); }, ThrowsMessage<std::invalid_argument>(HasSubstr("mass")));
}

}  // namespace
}  // namespace crane::bullet
