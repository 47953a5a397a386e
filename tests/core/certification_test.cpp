// The certifier against dense checks. A limit or clearance set a hair inside a motion's true
// extreme is broken only for an instant, which samples miss.
#include <gtest/gtest.h>

#include <vector>

#include "brute_force.hpp"
#include "certification/crane_system.hpp"
#include "certification/limit_proof.hpp"
#include "certification/screen.hpp"
#include "specimens.hpp"

namespace crane_core {
namespace {

// With the request's ends far away, so that no clearance is eased.
std::optional<Fault> fault_of(const Crane &crane, const Piece &piece,
                              const std::vector<Convex> &solids = {}, double clearance = 0,
                              bool first = false) {
  const World world = world_of(solids);
  CraneSystem system(crane, world, clearance);
  system.set_ends(Vec3::Constant(-1e3), std::nullopt);
  auto fault = system.find_fault(Trajectory(piece), 0, first);
  EXPECT_EQ(system.is_certified(piece), !fault);
  return fault;
}

// The unlimited crane, but for a bound on one side of one signal.
Crane limited_at(int signal, double side, double bound) {
  Crane crane = unlimited_crane();
  Drive &drive = crane.drives[signal % 3];
  if (signal >= kSlope) {
    crane.max_slope = std::abs(bound);
  } else if (signal >= kForce) {
    (side > 0 ? drive.max_force : drive.min_force) = bound;
    (side > 0 ? drive.min_force : drive.max_force) = bound - side * 1e3;
  } else if (signal >= kSpeed) {
    (signal >= kAcceleration ? drive.max_acceleration : drive.max_speed) = std::abs(bound);
  } else {
    (side > 0 ? drive.highest : drive.lowest) = bound;
  }
  return crane;
}

TEST(Certifier, CatchesEveryLimitBrokenByAHairAndPassesOneKeptByAHair) {
  constexpr double kHair = 2e-6;
  Random random(1);
  for (int signal = 0; signal < kLift; ++signal) {
    int between_samples = 0;
    for (int trial = 0; trial < 40; ++trial) {
      SCOPED_TRACE(testing::Message() << "signal " << signal << ", trial " << trial);
      const Piece piece = random_piece(random);
      const double side = trial % 2 == 0 ? 1 : -1;
      const auto outward = [&](double time) {
        const Signals<double> all = signals_of(unlimited_crane(), piece.motion(time));
        if (signal >= kSlope) return std::max(std::abs(all[kSlope]), std::abs(all[kSlope + 1]));
        return signal >= kSpeed && signal < kForce ? std::abs(all[signal]) : side * all[signal];
      };
      const double peak = -lowest_over(piece.duration, [&](double time) { return -outward(time); });

      ASSERT_FALSE(fault_of(limited_at(signal, side, side * (peak + kHair)), piece));
      const Crane tight = limited_at(signal, side, side * (peak - kHair));
      const auto fault = fault_of(tight, piece, {}, 0, true);
      ASSERT_TRUE(fault);
      ASSERT_FALSE(fault->hit);
      ASSERT_GT(outward(fault->time), peak - 1e-4);
      between_samples += static_cast<int>(
          samples_within_limits(tight, Limits(tight), piece, best_instruction_set()));
    }
    EXPECT_GT(between_samples, 0) << signal;
  }
}

TEST(Certifier, CatchesARopeThatGoesSlackForAnInstant) {
  // Rest to rest over d in one second, acceleration peaks at 7.513 d.
  const auto drop = [](double share_of_gravity) {
    return Piece::between({}, FlatState::at_rest({0, 0, -share_of_gravity * 9.81 / 7.5132}), 1);
  };
  EXPECT_FALSE(fault_of(unlimited_crane(), drop(0.98)));
  EXPECT_TRUE(fault_of(unlimited_crane(), drop(1.0001)));
  EXPECT_TRUE(fault_of(unlimited_crane(), drop(3)));
}

TEST(Certifier, RefusesWhatIsNotANumber) {
  for (const double bad : {std::nan(""), kInfinity, 1e300}) {
    for (int i = 0; i < 3 * kPieceSize; ++i) {
      Piece piece = Piece::coasting(lab_start(), 1);
      piece.axes[i % 3][i / 3] = bad;
      ASSERT_TRUE(fault_of(lab_crane(), piece)) << bad << " at " << i;
    }
  }
}

TEST(Certifier, AgreesWithADenseCheckOnRandomMoves) {
  Random random(2);
  const Crane crane = lab_crane();
  std::array<int, 3> outcomes{};
  for (int trial = 0; trial < 300; ++trial) {
    const FlatState from = random_cruise(random, crane, 0.3);
    const FlatState to = random_cruise(random, crane, 0.3);
    const Piece piece = Piece::between(from, to, random.between(4, 10));
    std::vector<Convex> solids(2);
    double gap = kInfinity;
    for (Convex &solid : solids) {
      solid = random_solid(random, random.inside(crane.workspace()), 0.3);
      gap = std::min(
          {gap, least_payload_gap(crane, solid, piece), least_rope_gap(crane, solid, piece)});
    }
    const bool breaks_limit = worst_excess(crane, piece) > 0;
    const bool collides = gap < kLabClearance;
    ASSERT_EQ(fault_of(crane, piece, solids, kLabClearance).has_value(), breaks_limit || collides)
        << trial;
    ++outcomes[breaks_limit ? 0 : 1 + static_cast<int>(collides)];
  }
  for (const int count : outcomes) EXPECT_GT(count, 30);
}

TEST(Certifier, CatchesPayloadAndRopeGrazingByAHair) {
  constexpr double kHair = 2e-6;
  Random random(3);
  const Crane crane = unlimited_crane();
  std::array<int, 2> grazes{};
  for (int trial = 0; trial < 300; ++trial) {
    SCOPED_TRACE(trial);
    const Piece piece = random_piece(random);
    const Convex solid = random_solid(random, random.inside({{0, 0, -0.5}, {1, 1, 2}}), 0.15);
    const double payload = least_payload_gap(crane, solid, piece);
    const double rope = least_rope_gap(crane, solid, piece);
    const double gap = std::min(payload, rope);
    if (gap < 1e-3) continue;
    // The leaning rope's hull closes in only linearly, so its proof needs more room.
    ASSERT_FALSE(fault_of(crane, piece, {solid}, gap - (rope < payload ? 10 : 1) * kHair));
    const auto fault = fault_of(crane, piece, {solid}, gap + kHair, true);
    ASSERT_TRUE(fault && fault->hit);
    ASSERT_EQ(fault->hit->by_rope, rope < payload);
    ++grazes[rope < payload ? 1 : 0];
  }
  for (const int count : grazes) EXPECT_GT(count, 40);
}

TEST(Certifier, CatchesASpeckOnTheLeaningRopeOrAtThePayloadsCorner) {
  Random random(4);
  Crane crane = unlimited_crane();
  crane.payload = {2, Vec3(0.02, 0.03, 0.01), 0};
  for (int trial = 0; trial < 100; ++trial) {
    const Piece piece = random_piece(random);
    const double time = random.between(0, piece.duration);
    const Vec3 center = piece.position(time);
    const Vec3 on_rope = center + random.unit() * (pivot_at(crane, piece, time) - center);
    const Vec3 corner =
        center + crane.payload.half_size.cwiseProduct(random_direction(random).cwiseSign());
    for (const Vec3 &place : {on_rope, corner}) {
      const auto fault = fault_of(crane, piece, {box_at(place, Vec3::Zero(), 1e-6)}, 0, true);
      ASSERT_TRUE(fault && fault->hit) << trial;
      ASSERT_LE(fault->time, time);
    }
  }
}

TEST(Certifier, CatchesAFoilWallBetweenSamples) {
  Crane crane = lab_crane();
  crane.payload.radius = 0;
  const World world = world_of({box_at({1.4321, 0.6, 0.3}, {1e-7, 1, 0.5})});
  CraneSystem system(crane, world, 0);
  system.set_ends(lab_start().position(), lab_target().position());
  const Piece piece = Piece::between(lab_start(), lab_target(), 14);
  ASSERT_TRUE(system.looks_within_limits(piece));
  ASSERT_TRUE(samples_clear(system.surroundings(), piece, system.instructions()));
  EXPECT_FALSE(system.is_certified(piece));
  EXPECT_FALSE(system.is_free(lab_start().position(), lab_target().position()));
  EXPECT_TRUE(system.is_free({0.3, 0.3, 0.81}, {2.7, 0.9, 0.81}));
}

TEST(Certifier, LetsARestingLoadLiftOffButNotSlideOrSink) {
  const World world = world_of({box_at({1.5, 0.6, 0}, {2, 1, 0.25})});
  CraneSystem system(lab_crane(), world, kLabClearance);
  const Vec3 resting = lab_start().position();
  system.set_ends(resting, std::nullopt);
  const auto allows = [&](const Vec3 &move) {
    return system.is_certified(Piece::between(lab_start(), FlatState::at_rest(resting + move), 6));
  };
  EXPECT_TRUE(allows({0, 0, 0.3}));
  EXPECT_TRUE(allows({1.9 * kLabClearance, 0, 0}));
  EXPECT_FALSE(allows({2.1 * kLabClearance, 0, 0}));
  EXPECT_FALSE(allows({0, 0, -1e-5}));
}

TEST(Certifier, ExcusesAFastStartOnlyUntilItHasSlowed) {
  const World world;
  CraneSystem system(lab_crane(), world, kLabClearance);
  system.set_ends(lab_start().position(), std::nullopt);
  FlatState fast = lab_start();
  fast.orders[1].x() = 0.6;
  const Trajectory plan(Piece::between(fast, FlatState::at_rest({2.1, 0.3, 0.3}), 6));
  const double from = system.limits_hold_from(plan);
  const auto speed = [&](double time) {
    return signals_of(lab_crane(), plan.held_motion(time))[kSpeed];
  };
  EXPECT_LT(speed(from), 0.5);
  EXPECT_GT(speed(from - 0.02), 0.5);
  EXPECT_FALSE(system.find_fault(plan, from));
  EXPECT_TRUE(system.find_fault(plan, from - 0.02));
  // Travel is never excused.
  const Trajectory overrun(Piece::between(fast, FlatState::at_rest({3.001, 0.3, 0.3}), 9));
  EXPECT_TRUE(system.find_fault(overrun, overrun.duration()));
}

TEST(Certifier, GivesTheSameBitsOnEveryInstructionSet) {
  Random random(5);
  const Crane crane = lab_crane();
  const World world = lab_world();
  CraneSystem system(crane, world, kLabClearance);
  system.set_ends(lab_start().position(), std::nullopt);
  const Limits &limits = system.limits();
  for (int trial = 0; trial < 200; ++trial) {
    const FlatState from = random_cruise(random, crane, 0.3);
    const FlatState to = random_cruise(random, crane, 0.3);
    const Piece piece = Piece::between(from, to, random.between(4, 10));
    const auto results = [&](InstructionSet set) {
      return std::tuple(sampled_excess(crane, limits, piece, set),
                        samples_within_limits(crane, limits, piece, set),
                        samples_clear(system.surroundings(), piece, set),
                        find_limit_fault(crane, limits, piece, Seek::kFirstFault, set),
                        find_limit_fault(crane, limits, piece, Seek::kLastFault, set));
    };
    for (const auto set :
         {InstructionSet::kPortable, InstructionSet::kAvx2, InstructionSet::kAvx512}) {
      if (set > best_instruction_set()) break;
      ASSERT_TRUE(results(set) == results(InstructionSet::kScalar)) << trial;
    }
  }
}

}  // namespace
}  // namespace crane_core
