// The dense check's own maps and distances, against each other and against differences.
#include <gtest/gtest.h>

#include "crane_planner.hpp"
#include "level_gaps.hpp"
#include "random_site.hpp"

namespace crane_properties {
namespace {

TEST(Geometry, ConvexDistancesAgreeWithClosedForms) {
  Dice dice(1, 0);
  for (int round = 0; round < 3000; ++round) {
    auto obstacle = crane::make<crane_obstacle>();
    obstacle.shape = CRANE_SHAPE_BOX + round % 3;
    std::ranges::copy(2 * random_vector(dice), obstacle.center);
    for (double &side : obstacle.size) side = dice.log_between(1e-3, 5);
    if (obstacle.shape != CRANE_SHAPE_BOX) obstacle.radius = dice.log_between(0.01, 1);
    obstacle.height = dice.log_between(0.01, 5);
    obstacle.rotation[2] = std::sin(round);
    obstacle.rotation[3] = std::cos(round);
    auto crane = crane::make<crane_config>();
    for (double &side : crane.payload_size) side = dice.chance(0.2) ? 0 : dice.between(0, 3);
    crane.payload_yaw = dice.between(0, kTurn);
    const Frame frame = payload_frame(crane, {});

    const double exact = level_box_gap(obstacle, frame, 0.5 * point_of(crane.payload_size));
    const double found = gap_between(Solid(obstacle), Solid(payload_shape(crane), frame));
    ASSERT_GE(found, exact - 1e-12) << round;
    ASSERT_LE(found, std::max(exact, 0.0) + 1e-7) << round;
    ASSERT_EQ(found < -1e-9, exact < 0) << round;
  }
}

TEST(Geometry, DrivesHaveTheirPositionsDerivativesAndDoTheLoadsWork) {
  for (uint32_t number = 0; number < 90; ++number) {
    SCOPED_TRACE(number);
    Dice dice(1, number);
    Crane crane = random_crane(number % 3, dice);
    const Point from = random_point(crane, dice),
                to = on_leg(crane, from, random_point(crane, dice), 0.1);
    const double period = longest_period(crane), time = 0.7 * period, moment = 1e-4 * period;
    const crane_piece piece = piece_joining(at_rest(from), at_rest(to), 3 * period);
    const auto drives_after = [&](double later) {
      return pose_at(crane, motion_at(piece, time + later)).drives;
    };
    const Point ahead = drive_step(crane, drives_after(0), drives_after(moment));
    const Point behind = drive_step(crane, drives_after(-moment), drives_after(0));
    const Motion motion = motion_at(piece, time);
    const CraneState state = crane_state_at(crane, motion);
    for (int i = 0; i < 3; ++i) {
      const double scale = size_of(crane) / longest_levers(crane)[i];
      EXPECT_NEAR(state.drives[i].value, drives_after(0)[i], 1e-9 * scale);
      EXPECT_NEAR(state.drives[i].rate * period, (ahead[i] + behind[i]) / 2e-4, 1e-6 * scale);
      EXPECT_NEAR(state.drives[i].bend * period * period, (ahead[i] - behind[i]) / 1e-8,
                  1e-3 * scale);
    }
    if (crane.type != CRANE_TYPE_TOWER) continue;

    const auto energy_after = [&](double later) {
      const Motion then = motion_at(piece, time + later);
      const auto [slew, trolley, hoist] = crane_state_at(crane, then).drives;
      const double inertia =
          crane.slew_inertia + crane.trolley_mass * trolley.value * trolley.value;
      return crane.payload_mass * (crane.gravity * then[0][2] + dot(then[1], then[1]) / 2) +
             (inertia * slew.rate * slew.rate + crane.trolley_mass * trolley.rate * trolley.rate +
              crane.hoist_mass * hoist.rate * hoist.rate) /
                 2;
    };
    const Point rates = {state.drives[0].rate, state.drives[1].rate, -state.drives[2].rate};
    EXPECT_NEAR(dot(state.forces, rates),
                (energy_after(moment) - energy_after(-moment)) / (2 * moment),
                1e-7 * crane.payload_mass * crane.gravity * size_of(crane) / period);
  }
}

}  // namespace
}  // namespace crane_properties
