// LQMT moves, time-scaled edges and cruising legs.
#include <gtest/gtest.h>

#include "brute_force.hpp"
#include "certification/certify.hpp"
#include "search/edge.hpp"
#include "search/leg.hpp"
#include "specimens.hpp"
#include "trajectory/snap_blend.hpp"

namespace crane_core {

void PrintTo(EndCondition condition, std::ostream *out) {
  *out << std::array{"WholeState", "PositionAndVelocity",
                     "AnyPosition"}[static_cast<int>(condition)];
}

namespace {

TEST(Lqmt, RestToRestHasItsClosedForm) {
  for (const double distance : {1e-6, 2.5, 1e4}) {
    const LqmtMoves moves({}, FlatState::at_rest(distance * Vec3(0.6, 0, -0.8)), kSnapWeight);
    const double penalty = 50400 * kSnapWeight * square(distance);
    EXPECT_NEAR(moves.cost(3) / (3 + penalty / std::pow(3, 7)), 1, 1e-12);
    const double best = std::pow(7 * penalty, 1.0 / 8);
    EXPECT_NEAR(moves.best_duration() / best, 1, 1e-9);
    EXPECT_EQ(moves.best_duration(2 * best), 2 * best);
  }
}

TEST(Lqmt, StayingAtRestCostsNothing) {
  const LqmtMoves moves(lab_start(), lab_start(), kSnapWeight);
  EXPECT_LT(moves.cost(moves.best_duration()), 1e-8);
}

class LqmtEnding : public testing::TestWithParam<EndCondition> {
 protected:
  static bool is_free(int order) {
    if (GetParam() == EndCondition::kAnyPosition) return order == 0;
    return GetParam() == EndCondition::kPositionAndVelocity && order >= 2;
  }
};

TEST_P(LqmtEnding, CostsItsIntegralAndNoOtherEndIsCheaper) {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const FlatState from = random_state(random, unit_box(), 1);
    const FlatState to = random_state(random, unit_box(), 1);
    const double duration = random.between(0.5, 6);
    const LqmtMoves moves(from, to, kSnapWeight, GetParam());
    const Piece piece = moves.piece(duration);
    ASSERT_NEAR(moves.cost(duration) / (duration + kSnapWeight / 2 * integrated_effort(piece)), 1,
                1e-7);
    for (int order = 0; order < 4; ++order) {
      if (!is_free(order)) {
        ASSERT_LT((piece.end().orders[order] - to.orders[order]).norm(), 1e-9);
        continue;
      }
      const Vec3 nudge = 1e-3 * random_direction(random);
      for (const double side : {-1.0, 1.0}) {
        FlatState other = moves.end(duration);
        other.orders[order] += side * nudge;
        ASSERT_GT(Piece::between(from, other, duration).effort(), piece.effort());
      }
    }
  }
}

TEST_P(LqmtEnding, NoScannedDurationBeatsTheBest) {
  Random random(2);
  int with_several_minima = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    const FlatState from = random_state(random, unit_box(), std::pow(10, random.between(-2, 1)));
    // A target that coasting nearly reaches has a narrow early minimum beside the usual one.
    FlatState to = Piece::coasting(from, random.between(0.05, 3)).end();
    const FlatState miss = random_state(random, unit_box(), 1);
    const double size = std::pow(10, random.between(-4, 1));
    for (int order = 0; order < 4; ++order) to.orders[order] += size * miss.orders[order];
    const LqmtMoves moves(from, to, std::pow(10, random.between(-3, 2)), GetParam());

    const double shortest = random.chance(0.5) ? 1e-3 : random.between(0.01, 3);
    const double best = moves.best_duration(shortest);
    ASSERT_GE(best, shortest);
    int minima = 0;
    bool falling = true;
    for (int step = 0; step < 1300; ++step) {
      const double duration = shortest * std::exp(0.01 * step);
      ASSERT_LE(moves.cost(best), moves.cost(duration) * (1 + 1e-6)) << trial << ' ' << duration;
      const bool rises = moves.cost(1.01 * duration) > moves.cost(duration);
      minima += static_cast<int>(falling && rises);
      falling = !rises;
    }
    with_several_minima += static_cast<int>(minima > 1);
  }
  EXPECT_GT(with_several_minima, 20);
}

INSTANTIATE_TEST_SUITE_P(Conditions, LqmtEnding,
                         testing::Values(EndCondition::kWholeState,
                                         EndCondition::kPositionAndVelocity,
                                         EndCondition::kAnyPosition));

TEST(Edge, IsSlowedJustEnoughForTheSpeedLimit) {
  const Problem problem = open_problem(lab_crane());
  const LqmtMoves moves(lab_start(), FlatState::at_rest({2.7, 0.3, 0.3}), kSnapWeight);
  ASSERT_GT(worst_excess(lab_crane(), moves.piece(moves.best_duration())), 0.1);

  const auto edge = certified_edge(problem, moves, 0, kInfinity, 4);
  ASSERT_TRUE(edge);
  EXPECT_LE(worst_excess(lab_crane(), moves.piece(edge->duration)), 0);
  EXPECT_GT(worst_excess(lab_crane(), moves.piece(edge->duration / 1.03)), 0);
  EXPECT_EQ(edge->cost, moves.cost(edge->duration));
  EXPECT_FALSE(certified_edge(problem, moves, 0, 0.95 * edge->cost, 4));
  EXPECT_FALSE(certified_edge(problem, moves, 0, kInfinity, 1.5));
}

TEST(Edge, IsFoundForEveryRestToRestMoveInTheOpen) {
  Random random(3);
  for (const CraneSpec &crane : {lab_crane(), yard_crane()}) {
    const Problem problem = open_problem(crane);
    int missed = 0;
    for (int trial = 0; trial < 200; ++trial) {
      const FlatState from = random_cruise(random, crane, 0);
      const FlatState to = random_cruise(random, crane, 0);
      const LqmtMoves moves(from, to, kSnapWeight);
      const auto edge =
          certified_edge(problem, moves, problem.machine().least_time(from, to), kInfinity, 10);
      missed += static_cast<int>(!edge);
      if (edge) {
        ASSERT_LE(worst_excess(crane, moves.piece(edge->duration)), 1e-9);
      }
    }
    EXPECT_EQ(missed, 0);
  }
}

void expect_sound_leg(const CraneSpec &crane, const Vec3 &from, const Vec3 &to) {
  const Problem problem = open_problem(crane);
  ASSERT_TRUE(is_line_free(problem, from, to));
  const auto leg = certified_leg(problem, from, to, nullptr);
  ASSERT_TRUE(leg);
  EXPECT_TRUE(has_continuous_snap(*leg));
  FlatState reached = FlatState::at_rest(from);
  for (const Piece &piece : leg->pieces()) {
    EXPECT_LT(piece.state(0).difference(reached), 1e-9);
    EXPECT_LE(worst_excess(crane, piece), 2e-9);
    reached = piece.end();
    EXPECT_LT(cross(reached.position() - from, (to - from).normalized()).norm(), 1e-9);
  }
  EXPECT_LT(reached.difference(FlatState::at_rest(to)), 1e-9);
}

TEST(Leg, JoinsAnyTwoPlacesAtAnyScale) {
  Random random(4);
  for (const CraneSpec &crane : {lab_crane(), yard_crane()}) {
    for (int trial = 0; trial < 40; ++trial) {
      const Vec3 from = random.inside(workspace_of(crane));
      const Vec3 way = random.inside(workspace_of(crane)) - from;
      expect_sound_leg(crane, from, from + way * std::pow(10, -(trial % 7)));
    }
  }
}

TEST(Leg, RunsBetweenTheEndsOfTravel) {
  for (const CraneSpec &crane : {lab_crane(), yard_crane()}) {
    const Box box = workspace_of(crane);
    expect_sound_leg(crane, box.low, {box.low.x(), box.low.y(), box.high.z()});
    expect_sound_leg(crane, box.high, {box.low.x(), box.low.y(), box.high.z()});
    expect_sound_leg(crane, box.low, box.high);
  }
}

TEST(Leg, CruisesNearTopSpeedAndRefusesABlockedLine) {
  const Problem problem = open_problem(yard_crane(), {box_at({100, 20, 10}, Vec3::Ones())}, 0.3);
  const auto leg = certified_leg(problem, {0, 5, 10}, {200, 5, 10}, nullptr);
  ASSERT_TRUE(leg);
  EXPECT_LT(leg->duration(), 1.15 * 200 / 2);
  EXPECT_FALSE(certified_leg(problem, {0, 20, 10}, {200, 20, 10}, nullptr));
}

}  // namespace
}  // namespace crane_core
