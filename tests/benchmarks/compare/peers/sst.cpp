#include "peers/sst.hpp"

#include <ompl/base/objectives/PathLengthOptimizationObjective.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/control/SimpleSetup.h>
#include <ompl/control/planners/sst/SST.h>
#include <ompl/control/spaces/RealVectorControlSpace.h>

#include "peers/flat_limits.hpp"
#include "peers/free_space.hpp"
#include "peers/shaped_drive.hpp"

namespace crane_compare {
namespace {

namespace ob = ompl::base;
namespace oc = ompl::control;

// Everything that OMPL sees is scaled, so that its distance weighs the states alike on any crane.
// The unit of speed is each drive's top speed; that of time, the slowest drive's run-up to it.
constexpr double kMaxJerk = 2;
constexpr double kMaxSnap = 4;
constexpr double kStep = 0.05;
constexpr unsigned kMaxSteps = 10;
constexpr double kGoalRadius = 0.5;

using FlatState = Eigen::Array<double, 3, 4>;

Eigen::Map<FlatState> values_of(const ob::State *state) {
  return Eigen::Map<FlatState>(state->as<ob::RealVectorStateSpace::StateType>()->values);
}

class ScaledCrane {
 public:
  explicit ScaledCrane(const crane_demos::Scene &scene)
      : config_(scene.config),
        free_space_(scene),
        time_unit_((top_speeds(config_) / top_accelerations(config_)).maxCoeff()) {
    for (int order = 0; order < units_.cols(); ++order) {
      units_.col(order) = top_speeds(config_) * std::pow(time_unit_, 1 - order);
    }
  }

  [[nodiscard]] double time_unit() const { return time_unit_; }

  [[nodiscard]] ob::StateSpacePtr state_space() const {
    FlatState highest;
    highest << free_space_.highest(), top_speeds(config_), top_accelerations(config_),
        kMaxJerk * units_.col(3);
    FlatState lowest = -highest;
    lowest.col(0) = free_space_.lowest();
    auto space = std::make_shared<ob::RealVectorStateSpace>();
    for (int i = 0; i < highest.size(); ++i) {
      space->addDimension(lowest(i) / units_(i), highest(i) / units_(i));
    }
    return space;
  }

  [[nodiscard]] FlatState scaled(const crane_state &state) const {
    FlatState values;
    values << Eigen::Array3d(state.position), Eigen::Array3d(state.velocity),
        Eigen::Array3d(state.acceleration), Eigen::Array3d(state.jerk);
    return values / units_.leftCols<4>();
  }

  // Forces depend on the control, which OMPL's validity check does not see. So the step is judged
  // here, and one that breaks a limit ends in NaN.
  [[nodiscard]] FlatState step(const FlatState &from, const Eigen::Array3d &snap,
                               double time) const {
    FlatMotion motion;
    motion << from, snap;
    for (int order = 0; order < 4; ++order) {
      double weight = 1;
      for (int higher = order + 1; higher <= 4; ++higher) {
        weight *= time / (higher - order);
        motion.col(order) += weight * motion.col(higher);
      }
    }
    const FlatMotion real = motion * units_;
    if (is_within_limits(config_, real) && free_space_.is_clear(real.col(0))) {
      return motion.leftCols<4>();
    }
    return FlatState::Constant(kUnknown);
  }

 private:
  crane_config config_;
  FreeSpace free_space_;
  double time_unit_;
  FlatMotion units_;
};

void pose(oc::SimpleSetup &setup, const ScaledCrane &crane, const crane_demos::Scene &scene) {
  setup.setStatePropagator(
      [&crane](const ob::State *from, const oc::Control *control, double time, ob::State *to) {
        const Eigen::Array3d snap(control->as<oc::RealVectorControlSpace::ControlType>()->values);
        values_of(to) = crane.step(values_of(from), snap, time);
      });
  setup.setStateValidityChecker(
      [](const ob::State *state) { return !std::isnan(values_of(state)(0)); });
  const oc::SpaceInformationPtr &information = setup.getSpaceInformation();
  information->setPropagationStepSize(kStep);
  information->setMinMaxControlDuration(1, kMaxSteps);

  ob::ScopedState<> start(information);
  ob::ScopedState<> target(information);
  values_of(start.get()) = crane.scaled(scene.start);
  values_of(target.get()) = crane.scaled(scene.target);
  setup.setStartAndGoalStates(start, target, kGoalRadius);

  const auto any_solution = std::make_shared<ob::PathLengthOptimizationObjective>(information);
  any_solution->setCostThreshold(ob::Cost(kNever));
  setup.setOptimizationObjective(any_solution);
  setup.setPlanner(std::make_shared<oc::SST>(information));
  setup.setup();
}

}  // namespace

Run run_sst(const crane_demos::Scene &scene, double time_limit, uint64_t iteration_limit) {
  const ScaledCrane crane(scene);
  const auto controls = std::make_shared<oc::RealVectorControlSpace>(crane.state_space(), 3);
  ob::RealVectorBounds snap_bounds(3);
  snap_bounds.setLow(-kMaxSnap);
  snap_bounds.setHigh(kMaxSnap);
  controls->setBounds(snap_bounds);
  oc::SimpleSetup setup(controls);
  pose(setup, crane, scene);

  uint64_t iterations = 0;
  const Stopwatch stopwatch;
  const ob::PlannerStatus status = setup.solve(ob::PlannerTerminationCondition(
      [&] { return ++iterations > iteration_limit || stopwatch.seconds() > time_limit; }));
  Run run{stopwatch.seconds()};
  if (status == ob::PlannerStatus::EXACT_SOLUTION) {
    run.cost = run.duration = setup.getSolutionPath().length() * crane.time_unit();
  }
  return run;
}

}  // namespace crane_compare
