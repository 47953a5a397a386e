// Refinement's parts against dense algebra, finite differences and closed forms.
#include <gtest/gtest.h>

#include <Eigen/Geometry>

#include <cmath>

#include "maths/logarithm.hpp"
#include "refinement/box_normal.hpp"
#include "refinement/guide.hpp"
#include "refinement/knots.hpp"
#include "refinement/refiner.hpp"
#include "search/route.hpp"
#include "specimens.hpp"

namespace crane_core {
namespace {

TEST(Spline, MeetsItsEndsThroughSnapAndJoinsSmoothly) {
  Random random(1);
  const SplineBasis basis(std::vector<double>{0, 0.05, 0.2, 0.3, 0.55, 0.6, 0.8, 0.97, 1});
  const FlatState from = random_state(random, unit_box(), 0.3);
  const FlatState to = random_state(random, unit_box(), 0.3);
  const Vec3 snap(0.1, -0.2, 0.3);
  SplineShape shape{from.position(), {}, 7};
  for (int i = 0; i < basis.point_count(); ++i) shape.points.push_back(random.inside(unit_box()));
  std::vector<Vec3> drift(shape.points.size());
  basis.pin({motion_of(from, snap), motion_of(to, -snap)}, shape, drift);

  FlatState state = from;
  Vec3 last_snap = snap;
  const Trajectory trajectory = basis.trajectory(shape);
  for (const Piece &piece : trajectory.pieces()) {
    EXPECT_LT(state.difference(piece.state(0)), 1e-9);
    EXPECT_LT((last_snap - piece.snap(0)).norm(), 1e-8);
    state = piece.end();
    last_snap = piece.snap(piece.duration);
  }
  EXPECT_LT(state.difference(to), 1e-9);
  EXPECT_LT((last_snap + snap).norm(), 1e-8);
}

SplineShape random_shape(Random &random, const SplineBasis &basis) {
  SplineShape shape{random.inside(unit_box()), {}, 7};
  for (int i = 0; i < basis.point_count(); ++i)
    shape.points.emplace_back(0.01 * random.inside(unit_box()));
  return shape;
}

// Sixteen spans, of widths that differ by a factor of five at most.
SplineBasis random_basis(Random &random) {
  std::vector<double> knots = {0};
  while (knots.size() <= 2 * size_t{kLanes}) knots.push_back(knots.back() + random.between(1, 5));
  const double total = knots.back();
  for (double &knot : knots) knot /= total;
  return SplineBasis(knots);
}

TEST(Spline, IsTheSameMotionOnSubdividedKnots) {
  Random random(4);
  const SplineBasis coarse = random_basis(random);
  const Trajectory before = coarse.trajectory(random_shape(random, coarse));
  ASSERT_TRUE(can_subdivide(before));
  EXPECT_FALSE(can_subdivide(before.part(1e-9, 6)));
  const SplineBasis fine(subdivided_knots(Gantry(lab_crane()), before, 37));
  EXPECT_EQ(fine.span_count(), 40);
  const Trajectory after = fine.trajectory(fine.shape_of(before));
  for (int i = 0; i <= 100; ++i)
    EXPECT_LT(after.state(0.07 * i).difference(before.state(0.07 * i)), 1e-9);
}

// One row at each collocation point, against the same rows in the control points themselves.
TEST(Collocation, AddsWhatTheBasisFunctionsGive) {
  Random random(5);
  const SplineBasis basis = random_basis(random);
  const SplineShape shape = random_shape(random, basis);
  const std::vector<Vec3> drift = random_shape(random, basis).points;
  Collocation collocation(basis, 0.1, true, best_instruction_set());
  std::vector<Readings> readings;
  collocation.read(Gantry(lab_crane()), shape, readings);

  NewtonSystem system;
  NewtonSystem expected;
  system.reset(basis.point_count());
  expected.reset(basis.point_count());
  for (int group = 0; group < collocation.group_count(); ++group) {
    MotionModel model{};
    for (int lane = 0; lane < kLanes; ++lane) {
      const double time = collocation.time(point_at({group, lane}));
      std::array<double, kCoordinates> slopes{};
      std::array<double, NewtonSystem::kBand> row{};
      double by_duration = 0;
      for (int i = 0; i < kCoordinates; ++i) {
        const auto [axis, order] = std::div(i, 5);
        const SplineBasis::Weights weights = basis.weights_at(time, order);
        const double rate = std::pow(shape.duration, -order);
        const double value = rate * weights.sum(shape.points)[axis];
        EXPECT_NEAR(readings[group].motion[axis][order][lane],
                    order == 0 ? value + shape.origin[axis] : value, 1e-9);
        model.gradient[axis][order][lane] = slopes[i] = random.between(-1, 1);
        for (int j = 0; j <= i; ++j) model.hessian(j, i)[lane] = slopes[i] * slopes[j];
        for (int k = 0; k < kControlsPerSpan; ++k)
          row[3 * k + axis] += slopes[i] * rate * weights.values[k];
        by_duration += slopes[i] * (rate * weights.sum(drift)[axis] - order * value);
      }
      for (int i = 0; i < NewtonSystem::kBand; ++i) {
        NewtonSystem::Column &column = expected.column(3 * basis.span_at(time) + i);
        for (int j = i; j < NewtonSystem::kBand; ++j) column.band[j - i] += row[i] * row[j];
        column.border += row[i] * by_duration;
        column.gradient += row[i];
      }
    }
    collocation.add_model(group, model, readings[group], shape.duration, drift, system);
  }
  for (int unknown = 0; unknown < 3 * basis.point_count(); ++unknown) {
    const NewtonSystem::Column &found = system.column(unknown);
    const NewtonSystem::Column &wanted = expected.column(unknown);
    const double tolerance = 1e-8 * (1 + wanted.band[0]);
    for (int i = 0; i < NewtonSystem::kBand; ++i)
      EXPECT_NEAR(found.band[i], wanted.band[i], tolerance);
    EXPECT_NEAR(found.border, wanted.border, tolerance);
    EXPECT_NEAR(found.gradient, wanted.gradient, 1e-8);
  }
}

TEST(Logarithm, AgreesWithTheStandardOne) {
  Random random(6);
  for (int i = 0; i < 2000; ++i) {
    const double value = std::exp(random.between(-1, 1) * (i % 2 == 0 ? 1 : 700));
    EXPECT_NEAR(logarithm(value), std::log(value), 1e-14 * (1 + std::abs(std::log(value))));
  }
  EXPECT_TRUE(std::isnan(logarithm(kInfinity)));
}

TEST(BoxNormal, GivesAsWideAGapAsGjk) {
  Random random(7);
  int answers = 0;
  for (int i = 0; i < 2000; ++i) {
    Convex box = box_at(random.within(Vec3::Ones()), random.inside(unit_box()));
    if (i % 3 == 0)
      box.axes = Eigen::AngleAxisd(random.between(0, 3), random_direction(random)).matrix();
    std::vector<Vec3> points(i % 2 == 0 ? 2 : 4);
    for (Vec3 &point : points) point = random.within(Vec3::Constant(3));
    if (i % 5 == 0) points[1].z() = points[0].z();
    const Sweep sweep{points, i % 3 == 1 ? Vec3(0.3, 0.1, 0.2) : Vec3::Zero()};
    const std::optional<Vec3> normal = normal_from_box(box, sweep);
    if (!normal) continue;
    ++answers;
    const double widest = separate(box, sweep, Vec3::UnitZ(), kInfinity, -kInfinity, 1e-10).gap;
    EXPECT_NEAR(rear_of(sweep, *normal) - box.extent(*normal), widest, 1e-6) << i;
  }
  EXPECT_GT(answers, 1000);
}

// A least-squares problem built around a known solution.
TEST(NewtonSystem, FindsThePlantedStep) {
  constexpr int kPoints = 17;
  for (const bool free_end : {false, true}) {
    Random random(2);
    std::vector<Vec3> planted(kPoints, Vec3::Zero());
    const int last_free = kPoints - kControlsPerEnd - (free_end ? 0 : 1);
    for (int i = kControlsPerEnd; i <= last_free; ++i) planted[i] = random.within(Vec3::Ones());
    for (int i = last_free; free_end && i < kPoints; ++i) planted[i] = planted[last_free];
    const double time_scaling = 0.25;

    NewtonSystem system;
    system.reset(kPoints);
    for (int equation = 0; equation < 400; ++equation) {
      const int first = 3 * static_cast<int>(random.below(kPoints - kControlsPerEnd));
      std::array<double, NewtonSystem::kBand> row{};
      const double by_time_scaling = random.between(-1, 1);
      double residual = -by_time_scaling * time_scaling;
      for (int i = 0; i < NewtonSystem::kBand; ++i) {
        row[i] = random.between(-1, 1);
        residual -= row[i] * planted[(first + i) / 3][i % 3];
      }
      for (int i = 0; i < NewtonSystem::kBand; ++i) {
        NewtonSystem::Column &column = system.column(first + i);
        for (int j = i; j < NewtonSystem::kBand; ++j) column.band[j - i] += row[i] * row[j];
        column.border += row[i] * by_time_scaling;
        column.gradient += row[i] * residual;
      }
      system.add_to_duration(by_time_scaling * residual, square(by_time_scaling));
    }
    NewtonSystem::Step step;
    ASSERT_TRUE(system.solve({free_end}, kInfinity, step));
    EXPECT_NEAR(step.time_scaling, time_scaling, 1e-9);
    for (int i = 0; i <= last_free; ++i) EXPECT_LT((step.points[i] - planted[i]).norm(), 1e-9) << i;
  }
}

TEST(Sensitivity, MatchesFiniteDifferencesOfTheFlatnessMap) {
  const CraneSpec crane = unlimited_crane();
  Random random(3);
  const Motion<double> motion =
      motion_of(random_state(random, unit_box(), 1), random.within(Vec3::Ones()));
  Readings readings{};
  for (int i = 0; i < kCoordinates; ++i) readings.motion[i / 5][i % 5].fill(motion[i / 5][i % 5]);
  for (int i = 0; i < kSignalCount; ++i) readings.signals[i].fill(signals_of(crane, motion)[i]);

  for (int signal = 0; signal < kSignalCount; ++signal) {
    const auto derivative_by = [&](int i) {
      Motion<double> above = motion;
      Motion<double> below = motion;
      above[i / 5][i % 5] += 1e-5;
      below[i / 5][i % 5] -= 1e-5;
      return (signals_of(crane, above)[signal] - signals_of(crane, below)[signal]) / 2e-5;
    };
    SignalModel signals{};
    signals.slope[signal].fill(1);
    signals.stiffness[signal].fill(1);
    MotionModel model{};
    Gantry(crane).pull_back(readings, signals, model);
    for (int i = 0; i < kCoordinates; ++i) {
      EXPECT_NEAR(model.gradient[i / 5][i % 5][3], derivative_by(i), 1e-7) << signal << ", " << i;
      for (int j = i; j < kCoordinates; ++j) {
        EXPECT_NEAR(model.hessian(i, j)[3], derivative_by(i) * derivative_by(j), 1e-6);
      }
    }
  }
}

TEST(Refiner, GivesTheSameBitsOnEveryInstructionSet) {
  if (best_instruction_set() == InstructionSet::kPortable) GTEST_SKIP() << "there is only one";
  const Route route = {
      lab_start().position(), {0.7, 0.3, 1}, {2.3, 0.9, 1}, lab_target().position()};
  const Trajectory guide = guide_along(Gantry(lab_crane()), route, lab_start(), lab_target());
  const auto cost_with = [&](InstructionSet instructions) {
    const Problem problem = lab_problem(instructions);
    Refiner refiner(problem, {motion_of(lab_start()), motion_of(lab_target())}, guide, guide,
                    {1, kInfinity, 0.7});
    for (int step = 0; step < 8; ++step) EXPECT_GE(refiner.step({0.02, 30}), 0);
    return refiner.trajectory().cost(kSnapWeight);
  };
  EXPECT_EQ(cost_with(InstructionSet::kPortable), cost_with(best_instruction_set()));
}

TEST(Guide, PassesOverALegThatIsLostInRounding) {
  const Gantry machine(lab_crane());
  const Vec3 start = lab_start().position();
  const Vec3 target = lab_target().position();
  const Vec3 all_but(target.x(), target.y(), std::nextafter(target.z(), 1));
  const auto duration_along = [&](const Route &route) {
    return guide_along(machine, route, lab_start(), lab_target()).duration();
  };
  EXPECT_NEAR(duration_along({start, start, all_but, target}), duration_along({start, target}),
              1e-9);
  EXPECT_EQ(duration_along({start, start}), 0);
}

}  // namespace
}  // namespace crane_core
