// What wind, damping, the reserve and the speed scale make of a machine.
#include <gtest/gtest.h>

#include "certification/certify.hpp"
#include "certification/swept_bodies.hpp"
#include "machine/time_reversal.hpp"
#include "search/braking.hpp"
#include "specimens.hpp"

namespace crane_core {
namespace {

CraneSpec windy_lab_crane() {
  CraneSpec crane = lab_crane();
  crane.air = {0.1, {0.2, -0.3, 0.5}};
  return crane;
}

TEST(Air, TheInverseMapAndTimeReversalKeepDrivesAndRope) {
  Random random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const auto machine = gantry(in_random_air(unlimited_crane(), random, 0.2));
    const FlatState state = random_state(random, unit_box(), 0.5);
    const CraneSample sample = machine->sample_at(motion_of(state));
    const FlatState again =
        machine->flat_state_of(sample.state, state.acceleration().z(), state.jerk().z());
    ASSERT_LT(again.difference(state), 1e-12);

    const CraneSample backwards = time_reversed(machine)->sample_at(motion_of(state.reversed()));
    ASSERT_LT((backwards.state.drive_position - sample.state.drive_position).norm(), 1e-12);
    ASSERT_LT((backwards.state.drive_speed + sample.state.drive_speed).norm(), 1e-12);
    ASSERT_LT((backwards.drive_force - sample.drive_force).norm(), 1e-10);
  }
}

TEST(Air, TheRopesTopStaysWithinItsEnclosure) {
  Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    const Gantry machine(in_random_air(unlimited_crane(), random, 0.2));
    const Piece whole = random_piece(random);
    const Piece piece = whole.part(0, whole.duration * (trial % 2 == 0 ? 1 : 0.01));
    const SweptBodies<kPieceSize> swept(machine, arc_of(machine, piece));
    const double slack = swept.slack_of(machine.bodies()[kRopeBody]).x();
    ASSERT_LT(slack, trial % 2 == 0 ? 1 : 0.002);
    for (int step = 0; step <= 20; ++step) {
      const double share = step / 20.0;
      Points<kPieceSize> points;
      std::ranges::copy(swept.path_of(kRopeTop), points.begin());
      for (int left = kPieceSize - 1; left > 0; --left) {
        for (int i = 0; i < left; ++i) points[i] += share * (points[i + 1] - points[i]);
      }
      const Vec3 top = machine.sample_at(piece.motion(share * piece.duration)).rope_top;
      ASSERT_LE((top - points[0]).norm(), slack + 1e-12) << trial;
    }
  }
}

TEST(Air, TheLoadCanRestExactlyWhereTheDrivesKeepTheirRanges) {
  Random random(3);
  const Gantry machine(windy_lab_crane());
  const SignalSet travel = machine.signals_of_kind(Signal::Kind::kTravel);
  const auto can_rest = [&](const Vec3 &position) {
    return machine.limits().beyond(machine.signals_at(motion_of(FlatState::at_rest(position))),
                                   travel) == 0;
  };
  int sheared_off = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const Vec3 position = random.inside(machine.workspace().grown(0.05));
    const Vec3 nearest = machine.nearest_rest(position);
    ASSERT_TRUE(can_rest(nearest));
    ASSERT_EQ(nearest == position, can_rest(position));
    ASSERT_EQ(machine.workspace().clamp(nearest), nearest);
    const Vec3 top = machine.sample_at(motion_of(FlatState::at_rest(nearest))).rope_top;
    ASSERT_LT((machine.rope_top_at_rest(nearest) - top).norm(), 1e-14);
    if (machine.workspace().clamp(position) != position || nearest == position) continue;
    ++sheared_off;
    ASSERT_FALSE(machine.can_travel(nearest, position));
  }
  EXPECT_GT(sheared_off, 5);
}

TEST(Air, TheRatedSpeedAndAccelerationCanBeHadTogether) {
  Random random(4);
  for (int trial = 0; trial < 50; ++trial) {
    const Gantry machine(in_random_air(trial % 2 == 0 ? lab_crane() : yard_crane(), random, 0.02));
    const SignalSet rated = ~machine.signals_of_kind(Signal::Kind::kSpeed);
    for (int axis = 0; axis < 2; ++axis) {
      ASSERT_GT(machine.steady_acceleration()[axis], 0);
      for (const double sign : {-1.0, 1.0}) {
        FlatState state =
            FlatState::at_rest(machine.workspace().low + machine.workspace().size() / 2);
        state.orders[1][axis] = sign * machine.top_speed()[axis];
        state.orders[2][axis] = sign * machine.steady_acceleration()[axis];
        const Signals<double> signals = machine.signals_at(motion_of(state));
        ASSERT_EQ(machine.limits().beyond(signals, rated), 0U) << trial;
      }
    }
  }
}

TEST(Air, AMonorailInACrossWindBrakesItsHoistAlongTheRope) {
  CraneSpec crane = windy_lab_crane();
  crane.drives[kTrolley].highest = 0;
  const Problem problem = open_problem(crane);
  const Machine &machine = problem.machine();
  FlatState from = FlatState::at_rest(machine.nearest_rest({1, 0, 0.6}));
  from.orders[1] = Vec3(0.3, 0, 0.2) + 0.2 * machine.lean();
  const std::optional<Trajectory> brake = braking(problem, from, {});
  ASSERT_TRUE(brake);
  EXPECT_FALSE(certify(problem.stopping_from(from), *brake).fault);
}

TEST(Reserve, FollowsTheLoadAndScalesWithTheSpeedButLeavesTheFigures) {
  CraneSpec crane = lab_crane();
  crane.reserve = 0.25;
  const auto machine =
      gantry(crane)->with_speed_scale(0.1)->with_payload({3})->with_speed_scale(0.5);
  const auto signals = machine->signals();
  EXPECT_DOUBLE_EQ(signals[kSpeed].high, 0.5 * 0.75 * 0.5);
  EXPECT_DOUBLE_EQ(signals[kAcceleration].high, 0.75);
  EXPECT_DOUBLE_EQ(signals[kForce].low, -15);
  EXPECT_DOUBLE_EQ(signals[kForce + 2].low, 0.25 * 3 * 9.81);
  EXPECT_DOUBLE_EQ(signals[kForce + 2].high, 3 * 9.81 + 0.75 * (40 - 3 * 9.81));
  EXPECT_EQ(machine->with_air(windy_lab_crane().air)->figures(), gantry(lab_crane())->figures());

  FlatState fast = FlatState::at_rest({1, 0.5, 0.5});
  fast.orders[1].x() = 0.3;
  EXPECT_EQ(machine->objection_to(fast, ~0U, Vec3::Zero()),
            "needs a bridge speed of 0.3 m/s, but bridge_max_speed is 0.5, of which reserve and "
            "speed scale leave 0.1875");
}

}  // namespace
}  // namespace crane_core
