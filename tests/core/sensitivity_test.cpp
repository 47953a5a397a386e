// The derivatives that each machine works out in closed form, against dual numbers.
#include <gtest/gtest.h>

#include "machine/slewing/slewing_crane.hpp"
#include "slewing_specimens.hpp"

namespace crane_core {
namespace {

template <class Map>
void expect_closed_forms_to_match(const MappedMachine<Map> &machine, Random &random) {
  const bool slews = machine.data_sheet().slews();
  std::array<Readings, 1> readings{};
  SignalModel signals{};
  for (int lane = 0; lane < kLanes; ++lane) {
    const Motion<double> motion =
        slews ? random_swing(machine, random).motion(3)
              : motion_of(random_state(random, unit_box(), 1), random.within(Vec3::Ones()));
    for (int i = 0; i < kCoordinates; ++i)
      readings[0].motion[i / 5][i % 5][lane] = motion[i / 5][i % 5];
    for (int i = 0; i < machine.limits().count; ++i) {
      // A slewing crane adds the sway limit's own curvature to a positive slope.
      const Signal &signal = machine.signals()[i];
      const double scale = slews && signal.kind == Signal::Kind::kForce ? 1 / signal.scale : 1;
      signals.slope[i][lane] =
          scale * random.between(-1, slews && signal.kind == Signal::Kind::kSway ? 0 : 1);
      signals.stiffness[i][lane] = square(scale) * random.unit();
    }
  }
  machine.read(readings);
  MotionModel by_hand{};
  MotionModel derived{};
  machine.pull_back(readings[0], signals, by_hand);
  machine.MappedMachine<Map>::pull_back(readings[0], signals, derived);
  for (int lane = 0; lane < kLanes; ++lane) {
    for (int i = 0; i < kCoordinates; ++i) {
      EXPECT_NEAR(derived.gradient[i / 5][i % 5][lane], by_hand.gradient[i / 5][i % 5][lane],
                  1e-10);
      for (int j = i; j < kCoordinates; ++j) {
        EXPECT_NEAR(derived.hessian(i, j)[lane], by_hand.hessian(i, j)[lane], 1e-9);
      }
    }
    const Vec3 direction = random_direction(random);
    const auto one = machine.anchor_gradient(kRopeTop, direction, readings[0], lane);
    const auto other =
        machine.MappedMachine<Map>::anchor_gradient(kRopeTop, direction, readings[0], lane);
    EXPECT_LT((one[0] - other[0]).norm() + (one[1] - other[1]).norm(), 1e-12);
  }
}

TEST(MappedMachine, DerivesWhatTheGantryWorksOutByHand) {
  Random random(1);
  expect_closed_forms_to_match(Gantry(unlimited_crane()), random);
  for (int trial = 0; trial < 6; ++trial) {
    expect_closed_forms_to_match(Gantry(in_random_air(unlimited_crane(), random, 0.2)), random);
  }
}

TEST(MappedMachine, DerivesWhatSlewingCranesWorkOutByHand) {
  Random random(2);
  for (const double wind : {0.0, 0.02}) {
    const InstructionSet set = best_instruction_set();
    expect_closed_forms_to_match(
        SlewingCrane<false>(in_random_air(site_tower(), random, wind), set), random);
    expect_closed_forms_to_match(
        SlewingCrane<true>(in_random_air(crawler_boom(), random, wind), set), random);
  }
}

}  // namespace
}  // namespace crane_core
