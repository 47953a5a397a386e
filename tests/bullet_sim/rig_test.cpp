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
    const std::vector<btVector3> place{{1, 0.5, config.rail_height - kRope}};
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
