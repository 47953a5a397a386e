// The certifier against dense checks. A limit or clearance set a hair inside a motion's true
// extreme is broken only for an instant, which samples miss.
#include <gtest/gtest.h>

#include <vector>

#include "brute_force.hpp"
#include "certification/certify.hpp"
#include "certification/limit_proof.hpp"
#include "certification/screen.hpp"
#include "specimens.hpp"

namespace crane_core {
namespace {

std::optional<Fault> fault_of(const CraneSpec &crane, const Piece &piece,
                              const std::vector<Convex> &solids = {}, double clearance = 0,
                              bool first = false) {
  const Trajectory whole(piece);
  const Problem problem = strict_problem(gantry(crane), world_of(solids), clearance, whole);
  const std::optional<Fault> fault = certify(problem, whole, {.finds_first = first}).fault;
  EXPECT_EQ(is_piece_valid(problem, piece), !fault);
  return fault;
}

// The unlimited crane, but for a bound on one side of one signal.
CraneSpec limited_at(int signal, double side, double bound) {
  CraneSpec crane = unlimited_crane();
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
      const Piece piece = random_piece(random);
      const double side = trial % 2 == 0 ? 1 : -1;
      const auto outward = [&](double time) {
        const Signals<double> all = signals_of(unlimited_crane(), piece.motion(time));
        if (signal >= kSlope) return std::max(std::abs(all[kSlope]), std::abs(all[kSlope + 1]));
        return signal >= kSpeed && signal < kForce ? std::abs(all[signal]) : side * all[signal];
      };
      const double peak = -lowest_over(piece.duration, [&](double time) { return -outward(time); });

      ASSERT_FALSE(fault_of(limited_at(signal, side, side * (peak + kHair)), piece));
      const CraneSpec tight = limited_at(signal, side, side * (peak - kHair));
      const auto fault = fault_of(tight, piece, {}, 0, true);
      ASSERT_TRUE(fault);
      ASSERT_EQ(fault->kind, Fault::Kind::kLimit);
      ASSERT_GT(outward(fault->time), peak - 1e-4);
      between_samples += static_cast<int>(samples_within_limits(Gantry(tight), piece));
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
  EXPECT_TRUE(fault_of(unlimited_crane(), drop(0.995)));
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
  const CraneSpec crane = lab_crane();
  std::array<int, 3> outcomes{};
  for (int trial = 0; trial < 300; ++trial) {
    const FlatState from = random_cruise(random, crane, 0.3);
    const FlatState to = random_cruise(random, crane, 0.3);
    const Piece piece = Piece::between(from, to, random.between(4, 10));
    std::vector<Convex> solids(2);
    double gap = kInfinity;
    for (Convex &solid : solids) {
      solid = random_solid(random, random.inside(workspace_of(crane)), 0.3);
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
  const CraneSpec crane = unlimited_crane();
  std::array<int, 2> grazes{};
  for (int trial = 0; trial < 300; ++trial) {
    const Piece piece = random_piece(random);
    const Convex solid = random_solid(random, random.inside({{0, 0, -0.5}, {1, 1, 2}}), 0.15);
    const double payload = least_payload_gap(crane, solid, piece);
    const double rope = least_rope_gap(crane, solid, piece);
    const double gap = std::min(payload, rope);
    if (gap < 1e-3) continue;
    // The leaning rope's hull closes in only linearly, so its proof needs more room.
    ASSERT_FALSE(fault_of(crane, piece, {solid}, gap - (rope < payload ? 10 : 1) * kHair));
    const auto fault = fault_of(crane, piece, {solid}, gap + kHair, true);
    ASSERT_TRUE(fault && fault->kind == Fault::Kind::kHit);
    ASSERT_EQ(fault->body, rope < payload ? kRopeBody : kPayloadBody);
    ++grazes[rope < payload ? 1 : 0];
  }
  for (const int count : grazes) EXPECT_GT(count, 40);
}

TEST(Certifier, CatchesASpeckOnTheLeaningRopeOrAtThePayloadsCorner) {
  Random random(4);
  CraneSpec crane = unlimited_crane();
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
      ASSERT_TRUE(fault && fault->kind == Fault::Kind::kHit) << trial;
      ASSERT_LE(fault->time, time);
    }
  }
}

TEST(Certifier, CatchesAFoilWallBetweenSamples) {
  CraneSpec crane = lab_crane();
  crane.payload.radius = 0;
  const Problem problem = open_problem(crane, {box_at({1.4321, 0.6, 0.3}, {1e-7, 1, 0.5})}, 0);
  const Piece piece = Piece::between(lab_start(), lab_target(), 14);
  ASSERT_TRUE(samples_within_limits(problem.machine(), piece));
  ASSERT_TRUE(samples_clear(problem.clearance_rule(), piece));
  EXPECT_FALSE(is_piece_valid(problem, piece));
  EXPECT_FALSE(samples_clear(lab_problem().clearance_rule(), piece)) << "thick walls are seen";
  EXPECT_FALSE(is_line_free(problem, lab_start().position(), lab_target().position()));
  EXPECT_TRUE(is_line_free(problem, {0.3, 0.3, 0.81}, {2.7, 0.9, 0.81}));
}

TEST(Certifier, GivesTheSameBitsOnEveryInstructionSet) {
  if (best_instruction_set() == InstructionSet::kPortable) GTEST_SKIP() << "there is only one";
  Random random(5);
  const std::array problems = {lab_problem(InstructionSet::kPortable),
                               lab_problem(std::min(InstructionSet::kAvx2, best_instruction_set())),
                               lab_problem()};
  for (int trial = 0; trial < 200; ++trial) {
    const FlatState from = random_cruise(random, lab_crane(), 0.3);
    const FlatState to = random_cruise(random, lab_crane(), 0.3);
    const Piece piece = Piece::between(from, to, random.between(4, 10));
    const auto results = [&](const Problem &problem) {
      const Machine &machine = problem.machine();
      return std::tuple(sampled_excess(machine, piece), samples_within_limits(machine, piece),
                        samples_clear(problem.clearance_rule(), piece),
                        find_limit_fault(machine, machine.limits(), piece, Seek::kFirstFault),
                        find_limit_fault(machine, machine.limits(), piece, Seek::kLastFault));
    };
    ASSERT_TRUE(results(problems[1]) == results(problems[0])) << trial;
    ASSERT_TRUE(results(problems[2]) == results(problems[0])) << trial;
  }
}

}  // namespace
}  // namespace crane_core
