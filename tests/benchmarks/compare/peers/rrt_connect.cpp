#include "peers/rrt_connect.hpp"

#include <fmt/core.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/config.h>
#include <ompl/geometric/SimpleSetup.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include "peers/free_space.hpp"
#include "peers/shaped_drive.hpp"

namespace crane_compare {
namespace {

namespace ob = ompl::base;
namespace og = ompl::geometric;

constexpr double kPatience = 3;  // s; as long as the library looks for a first plan

Eigen::Array3d position_of(const ob::State *state) {
  return Eigen::Array3d(state->as<ob::RealVectorStateSpace::StateType>()->values);
}

}  // namespace

std::string set_up_ompl() {
  ompl::msg::setLogLevel(ompl::msg::LOG_NONE);
  ompl::RNG::setSeed(1);
  return fmt::format("{}.{}.{}", OMPL_MAJOR_VERSION, OMPL_MINOR_VERSION, OMPL_PATCH_VERSION);
}

Run run_rrt_connect(const crane_demos::Scene &scene) {
  const FreeSpace free_space(scene);
  const auto space = std::make_shared<ob::RealVectorStateSpace>();
  for (int axis = 0; axis < 3; ++axis) {
    space->addDimension(free_space.lowest()[axis], free_space.highest()[axis]);
  }
  ob::ScopedState<> start(space);
  ob::ScopedState<> target(space);
  for (unsigned axis = 0; axis < 3; ++axis) {
    start[axis] = scene.start.position[axis];
    target[axis] = scene.target.position[axis];
  }
  og::SimpleSetup setup(space);
  setup.setStateValidityChecker(
      [&](const ob::State *state) { return free_space.is_clear(position_of(state)); });
  setup.setStartAndGoalStates(start, target);
  setup.setPlanner(std::make_shared<og::RRTConnect>(setup.getSpaceInformation()));
  setup.setup();

  // Given plain seconds, OMPL would start a thread to watch the clock, and be charged for it.
  const ob::PlannerTerminationCondition deadline = ob::timedPlannerTerminationCondition(kPatience);
  const Stopwatch stopwatch;
  const bool solved = setup.solve(deadline) == ob::PlannerStatus::EXACT_SOLUTION;
  if (solved) setup.simplifySolution();
  Run run{stopwatch.seconds()};
  if (!solved) return run;

  std::vector<Eigen::Array3d> path;
  for (const ob::State *state : setup.getSolutionPath().getStates()) {
    path.push_back(position_of(state));
  }
  run.cost = run.duration = shaped_duration(scene.config, path);
  return run;
}

}  // namespace crane_compare
