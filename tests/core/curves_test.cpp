// Polynomials, their roots and enclosures, and the trajectories made of them.
#include <gtest/gtest.h>

#include <vector>

#include "brute_force.hpp"
#include "maths/roots.hpp"
#include "maths/taylor_model.hpp"
#include "specimens.hpp"
#include "trajectory/snap_blend.hpp"

namespace crane_core {
namespace {

TEST(Roots, AreThoseThatThePolynomialWasBuiltFrom) {
  Random random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const double scale = std::pow(10, random.between(-3, 3));
    const double bound = 4 * scale;
    Polynomial<9> product = {1};
    std::vector<double> expected;
    double root = scale * random.between(-4, 0.5);
    for (int factor = 0; factor < 8; ++factor) {
      root += scale * random.between(0.2, 1.2);
      if (root > 0 && root < bound) expected.push_back(root);
      for (int i = 8; i >= 0; --i) product[i] = (i > 0 ? product[i - 1] : 0) - root * product[i];
    }
    const Roots found = roots_below(product, bound);
    ASSERT_EQ(found.count, std::ssize(expected)) << trial;
    for (int i = 0; i < found.count; ++i) ASSERT_NEAR(found.values[i], expected[i], 1e-7 * scale);
  }
}

TEST(Roots, LeaveOutZeroAndComplexPairs) {
  // t^2 (t - 2) (t^2 - 2 t + 2)
  const Roots found = roots_below(Polynomial<6>{0, 0, -4, 6, -4, 1}, 10);
  ASSERT_EQ(found.count, 1);
  EXPECT_NEAR(found.values[0], 2, 1e-12);
}

// One of the functions that a model encloses, with `side` in [-1, 1] choosing the rest.
double member_of(const TaylorModel &model, double u, double side) {
  return model.value + u * (model.slope + u * model.bend) + side * model.rest;
}

bool encloses(const TaylorModel &model, double u, double value) {
  constexpr double kRounding = 1e-13;
  return std::abs(value - member_of(model, u, 0)) <= model.rest + kRounding &&
         value >= model.lowest() - kRounding && value <= model.highest() + kRounding;
}

TEST(TaylorModel, EnclosesEveryOperationOnDenseSamples) {
  Random random(2);
  const auto random_model = [&] {
    const Vec3 terms = random.within(Vec3::Constant(0.3 * square(random.unit())));
    return TaylorModel{random.between(1, 3), terms.x(), terms.y(),
                       random.chance(0.5) ? 0 : std::abs(terms.z())};
  };
  for (int trial = 0; trial < 1000; ++trial) {
    const TaylorModel a = random_model();
    const TaylorModel b = random_model() + -2.0;
    ASSERT_LT(reciprocal(a).rest, kInfinity);
    for (int step = -20; step <= 20; ++step) {
      const double u = step / 20.0;
      const double x = member_of(a, u, random.chance(0.5) ? 1 : -1);
      const double y = member_of(b, u, random.chance(0.5) ? 1 : -1);
      ASSERT_TRUE(encloses(a + b, u, x + y));
      ASSERT_TRUE(encloses(a - b, u, x - y));
      ASSERT_TRUE(encloses(-2.5 * a, u, -2.5 * x));
      ASSERT_TRUE(encloses(a * b, u, x * y));
      ASSERT_TRUE(encloses(reciprocal(a), u, 1 / x));
      ASSERT_TRUE(encloses(square_root(a), u, std::sqrt(x)));
      ASSERT_TRUE(encloses(-b * reciprocal(square_root(a)), u, -y / std::sqrt(x)));
    }
  }
}

TEST(TaylorModel, RestShrinksWithTheCubeOfTheInterval) {
  const auto rest = [](double width) { return reciprocal(TaylorModel{2, width, 0, 0}).rest; };
  EXPECT_NEAR(rest(0.02) / rest(0.01), 8, 0.1);
}

TEST(TaylorModel, BoundsNothingThatMayDivideByZero) {
  for (const TaylorModel &model : {TaylorModel{1, 0.6, 0, 0.5}, TaylorModel{0, 0, 0, 0}}) {
    EXPECT_FALSE(reciprocal(model).highest() < kInfinity);
    EXPECT_FALSE(square_root(model).lowest() > -kInfinity);
  }
}

TEST(Piece, JoinsItsTwoStates) {
  Random random(3);
  for (int trial = 0; trial < 100; ++trial) {
    const FlatState from = random_state(random, unit_box(), 1);
    const FlatState to = random_state(random, unit_box(), 1);
    const Piece piece = Piece::between(from, to, random.between(0.5, 10));
    for (int order = 0; order < 4; ++order) {
      ASSERT_LT((derivative_at(piece, order, 0) - from.orders[order]).norm(), 1e-14);
      ASSERT_LT((derivative_at(piece, order, piece.duration) - to.orders[order]).norm(), 1e-9);
    }
    ASSERT_LT(piece.end().difference(to), 1e-9);
    ASSERT_NEAR(piece.effort() / integrated_effort(piece), 1, 1e-7);
  }
}

TEST(Piece, ControlPointsAreItsBernsteinForm) {
  Random random(4);
  const Piece piece = random_piece(random);
  for (const int order : {0, 1, 2}) {
    for (const double share : {0.0, 0.3, 0.8, 1.0}) {
      auto points = piece.control_points(order);
      for (int left = kPieceSize - 1; left > 0; --left) {
        for (int i = 0; i < left; ++i) points[i] += share * (points[i + 1] - points[i]);
      }
      EXPECT_LT((points[0] - derivative_at(piece, order, share * piece.duration)).norm(), 1e-11);
    }
  }
}

// From rest to rest, with snap jumping at both ends and at every joint.
Trajectory jumpy_trajectory(Random &random) {
  Trajectory trajectory;
  FlatState from = FlatState::at_rest(Vec3::Zero());
  for (int left = 3; left >= 0; --left) {
    const FlatState to = random_state(random, unit_box(), left == 0 ? 0 : 0.3);
    trajectory.append(Piece::between(from, to, random.between(1, 3)));
    from = to;
  }
  return trajectory;
}

TEST(Trajectory, PartsReversalsAndTimeScalingsFollowTheSamePath) {
  Random random(5);
  const Trajectory whole = jumpy_trajectory(random);
  const double end = whole.duration();
  const Trajectory part = whole.part(0.7, end - 0.4);
  const Trajectory reversed = whole.reversed();
  const Trajectory slow = whole.time_scaled(2);
  EXPECT_NEAR(part.duration(), end - 1.1, 1e-12);
  for (int trial = 0; trial < 100; ++trial) {
    const double time = random.between(0.7, end - 0.4);
    const FlatState state = whole.state(time);
    ASSERT_LT(part.state(time - 0.7).difference(state), 1e-9);
    ASSERT_LT(reversed.state(end - time).difference(state.reversed()), 1e-9);
    ASSERT_LT((slow.position(2 * time) - state.position()).norm(), 1e-10);
  }
  EXPECT_NEAR(slow.cost(1) - 2 * end, (whole.cost(1) - end) / 128, 1e-9);
  EXPECT_TRUE(whole.part(2, 2).empty());
}

TEST(Trajectory, HoldsItsEndsOutsideItsDuration) {
  Random random(6);
  const Trajectory trajectory = jumpy_trajectory(random);
  EXPECT_TRUE(trajectory.state(-kInfinity) == FlatState::at_rest(Vec3::Zero()));
  EXPECT_TRUE(trajectory.state(kInfinity) == trajectory.pieces().back().end());
}

TEST(SnapBlend, RemovesEveryJumpAndBarelyMovesThePath) {
  Random random(7);
  for (const double width : {0.01, 0.05, 0.3}) {
    const Trajectory jumpy = jumpy_trajectory(random);
    ASSERT_FALSE(has_continuous_snap(jumpy));
    const Trajectory smooth = with_snap_blended(jumpy, width);
    EXPECT_TRUE(has_continuous_snap(smooth));
    EXPECT_NEAR(smooth.duration(), jumpy.duration() + 2 * width, 1e-12);

    Piece before = Piece::coasting(jumpy.state(0), 0);
    Trajectory then_rest = smooth;
    then_rest.append(Piece::coasting(jumpy.state(kInfinity), 0));
    for (const Piece &piece : then_rest.pieces()) {
      for (int order = 0; order <= 4; ++order) {
        const Vec3 jump =
            derivative_at(piece, order, 0) - derivative_at(before, order, before.duration);
        ASSERT_LT(jump.norm(), 1e-8) << "order " << order;
      }
      before = piece;
    }

    double snap = 0;
    for (const Piece &piece : jumpy.pieces()) {
      snap = std::max({snap, piece.snap(0).norm(), piece.snap(piece.duration).norm()});
    }
    const auto nearness = [&](double time) {
      return -(smooth.position(time) - jumpy.position(time - width)).norm();
    };
    EXPECT_LT(-lowest_over(smooth.duration(), nearness, 2000), 2e-4 * snap * std::pow(width, 4));
  }
}

TEST(SnapBlend, KeepsMovingEndsWhereAndWhenTheyAre) {
  Random random(8);
  const Trajectory whole = jumpy_trajectory(random);
  const Trajectory moving = whole.part(0.9, whole.duration() - 0.9);
  // Wider than any piece.
  const Trajectory smooth = with_snap_blended(moving, 5);
  EXPECT_TRUE(has_continuous_snap(smooth));
  EXPECT_NEAR(smooth.duration(), moving.duration(), 1e-12);
  EXPECT_LT(smooth.state(0).difference(moving.state(0)), 1e-12);
  EXPECT_LT(smooth.state(kInfinity).difference(moving.state(kInfinity)), 1e-9);
}

}  // namespace
}  // namespace crane_core
