// The flatness map against the equations of motion, and the figures derived from it.
#include <gtest/gtest.h>

#include "brute_force.hpp"
#include "dynamics.hpp"
#include "machine/gantry/least_time.hpp"
#include "machine/mean_command.hpp"
#include "specimens.hpp"

namespace crane_core {
namespace {

CraneState advanced(CraneState state, const CraneState &rate, double step) {
  state.drive_position += step * rate.drive_position;
  state.drive_speed += step * rate.drive_speed;
  for (int axis = 0; axis < 2; ++axis) {
    state.sway[axis] += step * rate.sway[axis];
    state.sway_rate[axis] += step * rate.sway_rate[axis];
  }
  return state;
}

double difference(const CraneState &a, const CraneState &b) {
  const CraneState gap = advanced(a, b, -1);
  return gap.drive_position.norm() + gap.drive_speed.norm() + std::hypot(gap.sway[0], gap.sway[1]) +
         std::hypot(gap.sway_rate[0], gap.sway_rate[1]);
}

// Runge-Kutta integration under force(time) alone.
template <class Force>
CraneState integrated(const CraneSpec &crane, CraneState state, Force force, double duration) {
  constexpr int kSteps = 1000;
  const double h = duration / kSteps;
  for (int i = 0; i < kSteps; ++i) {
    const CraneState a = state_rate(crane, state, force(i * h));
    const CraneState b = state_rate(crane, advanced(state, a, h / 2), force((i + 0.5) * h));
    const CraneState c = state_rate(crane, advanced(state, b, h / 2), force((i + 0.5) * h));
    const CraneState d = state_rate(crane, advanced(state, c, h), force((i + 1) * h));
    state = advanced(advanced(advanced(advanced(state, a, h / 6), b, h / 3), c, h / 3), d, h / 6);
  }
  return state;
}

TEST(Flatness, ItsForcesDriveTheEquationsOfMotionAlongThePlan) {
  Random random(1);
  double widest_sway = 0;
  for (int trial = 0; trial < 20; ++trial) {
    CraneSpec crane = trial % 2 == 0 ? unlimited_crane() : yard_crane();
    if (trial >= 10) crane = in_random_air(crane, random, 0.2);
    const Piece piece = random_piece(random);
    const auto sample = [&](double time) { return crane_sample_of({crane}, piece.motion(time)); };
    const auto force = [&](double time) { return sample(time).drive_force; };
    for (const double time : {0.3 * piece.duration, piece.duration}) {
      const CraneState reached = integrated(crane, sample(0).state, force, time);
      ASSERT_LT(difference(reached, sample(time).state), 1e-6) << trial;
      const Vec3 acceleration = state_rate(crane, reached, force(time)).drive_speed;
      ASSERT_LT((acceleration - sample(time).drive_acceleration).norm(), 1e-5);
      widest_sway = std::max(widest_sway, std::abs(reached.sway[0]));
    }
  }
  EXPECT_GT(widest_sway, 0.08) << "too gentle to tell the model from its linearisation";
}

TEST(Dynamics, AFreeSwingHasThePendulumsPeriod) {
  // The bridge recoils, which shortens the period; a very heavy hoist holds the length.
  CraneSpec crane = lab_crane();
  crane.drives[kHoist].mass = 1e12;
  CraneState state;
  state.drive_position = {1, 1, 1.2};
  state.sway[0] = 1e-4;
  const double rate = std::sqrt(9.81 / 1.2 * (1 + 2.0 / 9));
  const auto holding = [](double) { return Vec3(0, 0, 2 * 9.81); };
  EXPECT_NEAR(integrated(crane, state, holding, 3).sway[0], 1e-4 * std::cos(3 * rate), 1e-10);
}

TEST(Flatness, SteadyAccelerationLeansTheRopeBack) {
  FlatState state = FlatState::at_rest({1, 0.5, 0.5});
  state.orders[2].x() = 0.75 * 9.81;
  const CraneSample sample = crane_sample_of({lab_crane()}, motion_of(state));
  EXPECT_LT((sample.state.drive_position - Vec3(1.75, 0.5, 1.25)).norm(), 1e-14);
  EXPECT_DOUBLE_EQ(sample.state.sway[0], -std::atan(0.75));
  EXPECT_DOUBLE_EQ(sample.tension, 2 * 1.25 * 9.81);
  EXPECT_DOUBLE_EQ(sample.drive_force.x(), (9 + 2) * 0.75 * 9.81);
}

TEST(Flatness, SwayIsTheArctangentToRounding) {
  CraneSpec crane = lab_crane();
  crane.gravity = 1;
  FlatState state = lab_start();
  for (int step = -300; step <= 300; ++step) {
    state.orders[2].y() = step / 1000.0;
    ASSERT_DOUBLE_EQ(crane_sample_of({crane}, motion_of(state)).state.sway[1],
                     std::atan(-step / 1000.0));
  }
}

TEST(Flatness, TheInverseReturnsTheFlatState) {
  Random random(2);
  const CraneSpec crane = unlimited_crane();
  for (int trial = 0; trial < 200; ++trial) {
    const FlatState flat = random_state(random, unit_box(), 4);
    const CraneState state = crane_sample_of({crane}, motion_of(flat)).state;
    const FlatState back =
        Gantry(crane).flat_state_of(state, flat.acceleration().z(), flat.jerk().z());
    ASSERT_LT(back.difference(flat), 1e-12);
  }
}

TEST(MeanCommand, IsTheIntegralAcrossJumpsAndEnds) {
  const CraneSpec crane = unlimited_crane();
  const FlatState middle = FlatState::at_rest({1, 0.5, 1});
  Trajectory plan(Piece::between(lab_start(), middle, 3));
  plan.append(Piece::between(middle, lab_target(), 4));
  for (const double from : {-0.03, 1.0, 2.96, 6.98, 8.0}) {
    const double to = from + 0.1;
    const DriveCommand mean = mean_command(Gantry(crane), plan, from, to);
    // Mean speed is distance over time, and a rail's mean force is momentum over time.
    const FlatState first = plan.state(from);
    const FlatState last = plan.state(to);
    const CraneState change = advanced(crane_sample_of({crane}, motion_of(last)).state,
                                       crane_sample_of({crane}, motion_of(first)).state, -1);
    EXPECT_LT((mean.speed - change.drive_position / 0.1).norm(), 1e-9) << from;
    const double momentum =
        9 * change.drive_speed.x() + 2 * (last.velocity() - first.velocity())[0];
    EXPECT_NEAR(mean.force.x(), momentum / 0.1, 1e-8) << from;
  }
}

TEST(LeastTime, IsTheTrapezoidsTimeFromRestToRest) {
  const auto time_for = [](const Vec3 &move) {
    return least_time({lab_crane()}, lab_start(),
                      FlatState::at_rest(lab_start().position() + move));
  };
  EXPECT_NEAR(time_for({2, 0, 0}), 2 / 0.5 + 0.5 / 1, 1e-12);
  EXPECT_NEAR(time_for({0, -0.04, 0}), 2 * std::sqrt(0.04 / 1), 1e-12);
  EXPECT_NEAR(time_for({0.1, 0.1, 0.6}), 0.6 / 0.3 + 0.3 / 1, 1e-12);
  EXPECT_EQ(time_for(Vec3::Zero()), 0);
}

// Every motion is within the limits of the crane that has the motion's own peaks as its limits.
TEST(LeastTime, NoMotionWithinTheLimitsBeatsIt) {
  Random random(3);
  double tightest = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Piece whole = random_piece(random);
    const double from = random.between(0, whole.duration);
    const Piece piece = whole.part(from, random.between(from, whole.duration));
    CraneSpec crane = unlimited_crane();
    if (trial % 2 == 1) crane = in_random_air(crane, random, 0.05);
    const auto peak = [&](int signal) {
      const auto size = [&](double time) {
        return -std::abs(signals_of(crane, piece.motion(time))[signal]);
      };
      return -lowest_over(piece.duration, size, 50);
    };
    for (int axis = 0; axis < 3; ++axis) {
      Drive &drive = crane.drives[axis];
      drive.max_speed = peak(kSpeed + axis);
      drive.max_acceleration = random.chance(0.7) ? peak(kAcceleration + axis) : kInfinity;
      drive.max_force = random.chance(0.7) ? peak(kForce + axis) : kInfinity;
      drive.min_force = -drive.max_force;
    }
    const double share = least_time({crane}, piece.state(0), piece.end()) / piece.duration;
    ASSERT_LE(share, 1 + 1e-7) << trial;
    tightest = std::max(tightest, share);
  }
  EXPECT_GT(tightest, 0.99);
}

}  // namespace
}  // namespace crane_core
