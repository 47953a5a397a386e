// Refinement's parts against dense algebra, finite differences and closed forms.
#include <gtest/gtest.h>

#include <cmath>

#include "refinement/guide.hpp"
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
  const GantrySpec crane = unlimited_crane();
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
