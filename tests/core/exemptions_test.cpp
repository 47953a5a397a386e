// What certify forgives, and the least gap that is reported with it.
#include <gtest/gtest.h>

#include "brute_force.hpp"
#include "certification/certify.hpp"
#include "certification/report.hpp"
#include "specimens.hpp"

namespace crane_core {
namespace {

TEST(Easing, LetsARestingLoadLiftOffButNotSlideOrSink) {
  const Problem problem(gantry(lab_crane()), world_of({box_at({1.5, 0.6, 0}, {2, 1, 0.25})}),
                        {kLabClearance}, {lab_start(), std::nullopt});
  const auto allows = [&](const Vec3 &move) {
    const FlatState end = FlatState::at_rest(lab_start().position() + move);
    return !certify(problem, Trajectory(Piece::between(lab_start(), end, 6))).fault;
  };
  EXPECT_TRUE(allows({0, 0, 0.3}));
  EXPECT_TRUE(allows({1.9 * kLabClearance, 0, 0}));
  EXPECT_FALSE(allows({2.1 * kLabClearance, 0, 0}));
  EXPECT_FALSE(allows({0, 0, -1e-5}));
}

class FastStart : public testing::Test {
 protected:
  static Trajectory braking_to(double x, double duration) {
    FlatState fast = lab_start();
    fast.orders[1].x() = 0.6;
    return Trajectory(Piece::between(fast, FlatState::at_rest({x, 0.3, 0.3}), duration));
  }

  Verdict verdict_on(const Trajectory &trajectory, const std::optional<Recovery> &allowed) const {
    const Problem problem = strict_problem(machine, world_of({}), 0, trajectory);
    return certify(problem.with_exemptions({{}, allowed}), trajectory, {.finds_first = true});
  }

  std::shared_ptr<const Machine> machine = gantry(lab_crane());
  Trajectory plan = braking_to(2.1, 6);
  Recovery recovery = recovery_from(*machine, plan.state(0));
};

TEST_F(FastStart, IsExcusedOnlyUntilItHasSlowed) {
  const Verdict verdict = verdict_on(plan, recovery);
  ASSERT_FALSE(verdict.fault);
  const auto speed = [&](double time) {
    return signals_of(lab_crane(), plan.held_motion(time))[kSpeed];
  };
  EXPECT_LT(speed(verdict.limits_hold_from), 0.5);
  EXPECT_GT(speed(verdict.limits_hold_from - 0.02), 0.5);

  recovery.until = verdict.limits_hold_from - 0.02;
  const std::optional<Fault> late = verdict_on(plan, recovery).fault;
  ASSERT_TRUE(late);
  EXPECT_NEAR(late->time, recovery.until, 1e-6);
}

TEST_F(FastStart, IsAFaultUnlessTheProblemHasARecovery) {
  const std::optional<Fault> fault = verdict_on(plan, std::nullopt).fault;
  ASSERT_TRUE(fault);
  EXPECT_EQ(fault->time, 0);
}

TEST_F(FastStart, NeverExcusesTravel) {
  EXPECT_FALSE(verdict_on(braking_to(2.999, 9), recovery).fault);
  const std::optional<Fault> fault = verdict_on(braking_to(3.001, 9), recovery).fault;
  ASSERT_TRUE(fault);
  EXPECT_EQ(fault->kind, Fault::Kind::kLimit);
}

TEST_F(FastStart, GetsLittleForAJerkThatNoLimitBounds) {
  FlatState start = plan.state(0);
  start.orders[3].z() = 1e5;
  const Recovery jerked = recovery_from(*machine, start);
  EXPECT_LE(jerked.bounds.high[kSpeed + 2], 2.5001 * lab_crane().drives[kHoist].max_speed);
  EXPECT_LT(jerked.until, 1.5 * recovery.until);
}

// Each jump alone is forgiven as rounding.
TEST(Jumps, CannotAddUpToAMove) {
  const auto machine = gantry(lab_crane());
  const auto fault_after = [&](int jumps, double pause) {
    Trajectory stairs;
    for (int i = 0; i <= jumps; ++i) {
      const Vec3 step(290 * i * machine->length_tolerance(), 0, 0);
      stairs.append(Piece::coasting(FlatState::at_rest(lab_start().position() + step), pause));
    }
    return certify(strict_problem(machine, world_of({}), 0, stairs), stairs).fault;
  };
  EXPECT_FALSE(fault_after(10, 0));
  EXPECT_FALSE(fault_after(100, 0.1));
  EXPECT_TRUE(fault_after(100, 0));
  EXPECT_TRUE(fault_after(100, 1e-3));
}

TEST(Jumps, CannotHopThroughASheet) {
  CraneSpec crane = lab_crane();
  crane.payload.radius = 0;
  const auto machine = gantry(crane);
  const double half = 100 * machine->length_tolerance();
  Trajectory hop(Piece::between(lab_start(), FlatState::at_rest({0.5 - half, 0.3, 0.3}), 5));
  hop.append(Piece::between(FlatState::at_rest({0.5 + half, 0.3, 0.3}),
                            FlatState::at_rest({0.7, 0.3, 0.3}), 5));
  EXPECT_FALSE(certify(strict_problem(machine, world_of({}), 0, hop), hop).fault);
  const auto sheet = world_of({box_at({0.5, 0.3, 0.3}, {0, 1, 1})});
  const std::optional<Fault> fault = certify(strict_problem(machine, sheet, 0, hop), hop).fault;
  ASSERT_TRUE(fault && fault->kind == Fault::Kind::kHit);
  EXPECT_EQ(fault->time, 5);
}

// Whether a move from rest to rest passes without a clearance, and with the easings of its ends.
bool passes_bare(const Payload &payload, const std::vector<Convex> &solids, const Vec3 &from,
                 const Vec3 &to) {
  CraneSpec crane = lab_crane();
  crane.payload = payload;
  const Ends ends{FlatState::at_rest(from), FlatState::at_rest(to)};
  const Problem problem(gantry(crane), world_of(solids), {}, ends);
  return !certify(problem, Trajectory(Piece::between(ends.start, *ends.target, 20))).fault;
}

TEST(ThinBodies, ARopeCannotPassThroughASeamButMayStartOnAFace) {
  const Payload ball = lab_crane().payload;
  const Convex left = box_at({1.5, 0.25, 1}, {0.125, 0.25, 0.125});
  const Convex right = box_at({1.5, 0.75, 1}, {0.125, 0.25, 0.125});
  EXPECT_FALSE(passes_bare(ball, {left, right}, {1, 0.5, 0.3}, {2, 0.5, 0.3}));
  EXPECT_TRUE(passes_bare(ball, {left}, {1, 0.500001, 0.3}, {2, 0.500001, 0.3}));
  EXPECT_TRUE(passes_bare(ball, {left}, {1.5, 0.5, 0.3}, {2, 0.5, 0.3}));
}

TEST(ThinBodies, APlateRestsOnASheetButCannotFallThroughIt) {
  const Payload plate{2, {0.2, 0.2, 0}, 0};
  const Convex shelf = box_at({1.6, 0.5, 0.5}, {0.5, 0.5, 0});
  EXPECT_TRUE(passes_bare(plate, {shelf}, {1, 0.5, 0.5}, {1, 0.5, 0.8}));
  EXPECT_FALSE(passes_bare(plate, {shelf}, {1, 0.5, 0.5}, {1, 0.5, 0.2}));
  EXPECT_FALSE(passes_bare(plate, {shelf}, {1, 0.5, 0.8}, {1, 0.5, 0.2}));
}

TEST(ThinBodies, APointRestsOnASlope) {
  Convex ramp = box_at({1, 0.5, 0.3}, {0.5, 0.5, 0.1});
  ramp.axes << 0.8, 0, 0.6, 0, 1, 0, -0.6, 0, 0.8;
  const Vec3 rest = ramp.center + 0.1 * ramp.axes.col(2);
  EXPECT_TRUE(passes_bare({2}, {ramp}, rest, rest + Vec3(0, 0, 0.3)));
  EXPECT_FALSE(passes_bare({2}, {ramp}, rest, rest - Vec3(0, 0, 1e-5)));
}

TEST(Report, NamesOneOfTwoPlacesThatEachWouldServe) {
  const Trajectory lift(
      Piece::between(lab_start(), FlatState::at_rest(lab_start().position() + Vec3(0, 0, 0.3)), 6));
  const Problem problem(gantry(lab_crane()), world_of({box_at({1.5, 0.6, 0}, {2, 1, 0.25})}),
                        {kLabClearance}, {lab_start(), std::nullopt});
  std::vector<Easing> landing = problem.exemptions().easings;
  for (Easing &easing : landing) easing.place = EasedPlace::kLanding;
  const auto places_from = [&](double time) {
    return report_on(problem.with_more_easings(landing), lift, time, {}, {}).is_eased_at;
  };
  EXPECT_EQ(places_from(0.1), (std::array{true, false, false, false}));
  EXPECT_EQ(places_from(3), (std::array{false, false, false, false}));
}

TEST(Certificate, HoldsATrajectoryToBothEndsOfItsProblem) {
  const Problem problem = lab_problem();
  const auto passes = [&](const FlatState &from, const FlatState &to) {
    const Problem open(problem.shared_machine(), world_of({}), {}, {lab_start(), lab_target()});
    return !certify(open, Trajectory(Piece::between(from, to, 14))).fault;
  };
  EXPECT_TRUE(passes(lab_start(), lab_target()));
  for (int order = 0; order < 4; ++order) {
    FlatState from = lab_start();
    FlatState to = lab_target();
    from.orders[order].y() += 1e-6;
    to.orders[order].y() += 1e-6;
    EXPECT_FALSE(passes(from, lab_target())) << order;
    EXPECT_FALSE(passes(lab_start(), to)) << order;
  }
  EXPECT_TRUE(certify(problem, Trajectory()).fault);
}

TEST(LeastGap, IsTheClearanceOnlyForAMoveThatGrazes) {
  const Trajectory move(Piece::between(lab_start(), FlatState::at_rest({2.7, 0.3, 0.3}), 14));
  for (const double share : {0.999, 1.001, 1.05, 1.06, 3.0}) {
    const double gap = share * kLabClearance;
    const auto world = world_of({box_at({1.5, 1, 0.3}, Vec3::Constant(0.1)),
                                 box_at({1.1, 0.45 + gap, 0.3}, Vec3::Zero(), 0.1)});
    const Problem problem = strict_problem(gantry(lab_crane()), world, kLabClearance, move);
    const Verdict verdict = certify(problem, move);
    ASSERT_EQ(verdict.fault.has_value(), share < 1) << share;
    if (verdict.fault) continue;
    EXPECT_EQ(verdict.grazed, 0.95 * share < 1 ? 2 : 0) << share;
    const Gap found = report_on(problem, move, 0, verdict, {}).least_gap;
    EXPECT_EQ(found.obstacle, 2) << share;
    EXPECT_LE(found.metres, gap) << share;
    EXPECT_GE(found.metres, 0.95 * gap - 1e-9) << share;
  }
}

TEST(LeastGap, IsJustBelowWhatBruteForceFinds) {
  Random random(1);
  const CraneSpec crane = unlimited_crane();
  int judged = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Piece piece = random_piece(random);
    std::vector<Convex> solids(3);
    std::vector<double> gaps;
    for (Convex &solid : solids) {
      solid = random_solid(random, random.inside({{-1, -1, -1}, {2, 2, 2}}), 0.2);
      gaps.push_back(
          std::min(least_payload_gap(crane, solid, piece), least_rope_gap(crane, solid, piece)));
    }
    const double gap = std::ranges::min(gaps);
    if (gap <= 0) continue;
    ++judged;
    const Problem problem = open_problem(crane, solids, 0);
    const Gap found = least_gap(problem.clearance_rule(), {&piece, 1});
    ASSERT_LE(found.metres, gap + 1e-7) << trial;
    const double named = gaps.at(found.obstacle - 1);
    ASSERT_GE(found.metres, std::min(0.95 * named, named - 1e-4 * 50) - 1e-7) << trial;
  }
  EXPECT_GT(judged, 100);
}

}  // namespace
}  // namespace crane_core
