// From Bullet shapes through the planner and back into Bullet.
#include "simulate/simulation.hpp"

#include <gmock/gmock.h>

#include "files/file_error.hpp"
#include "flights.hpp"
#include "simulate/flight_table.hpp"
#include "simulate/simulation_figure.hpp"
#include "simulate/simulation_summary.hpp"

namespace crane::bullet {
namespace {

using crane_demos::Push;
using crane_demos::Scene;
using crane_demos::Simulation;
using crane_demos::Stage;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr crane_demos::PlanningOptions kBudget{.iterations = 100};

std::vector<std::size_t> requests_of(const Simulation &simulation) {
  std::vector<std::size_t> requests;
  requests.reserve(simulation.stages.size());
  for (const Stage &stage : simulation.stages) requests.push_back(stage.request);
  return requests;
}

void expect_arrival(const Simulation &simulation, const crane_state &target, double error,
                    double sway) {
  for (const Stage &stage : simulation.stages) ASSERT_TRUE(stage.plan.ok()) << stage.plan.message;
  const FlightReport &report = simulation.planned.value().report;
  expect_clean_flight(report, error, sway);
  EXPECT_LT(report.frames.back().payload.distance(to_vector(target.position)), error);
}

class Simulations : public BothDrives {
 protected:
  static Simulation run(const Scene &scene, const std::optional<Push> &push = {}) {
    return crane_demos::simulate(scene, {options(), {}}, kBudget, push);
  }
};
INSTANTIATE_TEST_SUITE_P(Drives, Simulations, both_drives());

TEST_P(Simulations, LabScenesStayWithinAMillimetre) {
  for (const char *name : {"lab-1", "lab-2", "lab-open"}) {
    const Scene scene = scene_named(name);
    const Simulation simulation = run(scene);
    expect_arrival(simulation, scene.target, 1e-3, 0.02 * kDegree);
    EXPECT_GT(simulation.trapezoid.value().report.residual_sway.value_or(0), 0.2 * kDegree);
  }
}

TEST_P(Simulations, LargeCranesStayWithinACentimetre) {
  for (const char *name : {"container-yard", "overhead-beam"}) {
    const Scene scene = scene_named(name);
    expect_arrival(run(scene), scene.target, 1e-2, 0.02 * kDegree);
  }
}

TEST_P(Simulations, ForcesThatJumpAtTheTreesNodesAreFlownAsWell) {
  const Scene scene = scene_named("lab-1");
  crane_demos::PlanningOptions planning = kBudget;
  planning.method = CRANE_METHOD_TREE;
  expect_arrival(crane_demos::simulate(scene, {options(), {}}, planning), scene.target, 1e-3,
                 0.02 * kDegree);
}

TEST_P(Simulations, AContainerIsSetDownInItsSlot) {
  const Scene scene =
      crane_demos::read_scene(CRANE_SOURCE_DIR "/tests/data/solvable/container-into-slot.json");
  expect_arrival(run(scene), scene.target, 1e-2, 0.02 * kDegree);
}

TEST_P(Simulations, FliesAChainOfReplans) {
  const Scene scene = scene_named("workshop-shift");
  const Simulation simulation = run(scene);
  ASSERT_THAT(requests_of(simulation), ElementsAre(0, 1, 2, 3, 4, 5));
  expect_arrival(simulation, scene.replans.back().target.value(), 1e-2, 0.05 * kDegree);
  EXPECT_EQ(simulation.stages[3].begins, 3 + 12 + 6);
  EXPECT_EQ(simulation.planned.value().site->world().getNumCollisionObjects(), 8);
}

TEST_P(Simulations, RecoversFromAPushInFlight) {
  const Scene scene = scene_named("workshop");
  const Simulation simulation = run(scene, Push{4, {0.3, -0.2, 0}});
  ASSERT_EQ(simulation.stages.size(), 2U);
  expect_arrival(simulation, scene.target, 1e-2, 0.05 * kDegree);
  EXPECT_GT(simulation.trapezoid.value().report.peak_sway, kDegree);
}

TEST_P(Simulations, KillsASwayBeyondTheLimitAfterArriving) {
  const Scene scene = scene_named("lab-1");
  const Simulation simulation = run(scene, Push{30, {-0.12, 0.05, 0}});
  ASSERT_EQ(simulation.stages.size(), 2U);
  expect_arrival(simulation, scene.target, 1e-3, 0.05 * kDegree);
  EXPECT_NEAR(simulation.stages[1].begins, 30, 3.0 / 240);
  const crane_piece &first = simulation.stages[1].plan.pieces.at(0);
  EXPECT_NEAR(first.coefficients[0][1], -0.12, 1e-3);
  EXPECT_NEAR(first.coefficients[1][1], 0.05, 1e-3);
}

TEST_P(Simulations, TheMeasurementGivesBackThePlansState) {
  const crane_config config = scene_named("lab-open").config;
  const auto motion = motion_of(config, example_pieces());
  Site empty;
  Flight flight(config, options(), empty.world(), motion);
  flight.fly_until(1.2);
  const crane_sample planned = motion->sample(flight.rig().time());
  crane_measurement measurement = flight.rig().measure();
  measurement.vertical_acceleration = planned.acceleration[2];
  const crane_state state = Planner(config).measured_state(measurement);
  EXPECT_LT(to_vector(state.position).distance(to_vector(planned.position)), 2e-5);
  EXPECT_LT(to_vector(state.velocity).distance(to_vector(planned.velocity)), 1e-4);
  EXPECT_NEAR(state.acceleration[0], planned.acceleration[0], 1e-3 * planned.acceleration[0]);
}

class LabSimulation : public testing::Test {
 protected:
  [[nodiscard]] static crane_state resting_at(const btVector3 &position) {
    auto state = make<crane_state>();
    store(position, state.position);
    return state;
  }

  crane_demos::Replan &add_replan(std::optional<double> at) {
    crane_demos::Replan &replan = scene.replans.emplace_back();
    replan.key = "replans[" + std::to_string(scene.replans.size() - 1) + "]";
    replan.at = at;
    return replan;
  }

  Scene scene = scene_named("lab-open");
};

TEST_F(LabSimulation, AReplanWithoutAtPassesOnItsTargetButIsNotFlown) {
  const crane_state elsewhere = resting_at({1, 1, 0.5});
  add_replan({}).target = elsewhere;
  add_replan(2);
  const Simulation simulation = crane_demos::simulate(scene, {}, kBudget);
  EXPECT_THAT(requests_of(simulation), ElementsAre(0, 2));
  EXPECT_THAT(simulation.notes, ElementsAre(HasSubstr("1 replan without")));
  expect_arrival(simulation, elsewhere, 1e-3, 0.02 * kDegree);
}

TEST_F(LabSimulation, AfterAFailedReplanTheOldPlanFliesIntoTheNewObstacle) {
  add_replan({});
  add_replan(2).add_obstacles = {box_at(to_vector(scene.target.position), {0.2, 0.2, 0.2})};
  const Simulation simulation = crane_demos::simulate(scene, {}, kBudget);
  ASSERT_EQ(simulation.stages.size(), 2U);
  EXPECT_THAT(simulation.stages[1].plan.message, HasSubstr("replans[1]: "));
  EXPECT_FALSE(simulation.planned.value().report.touch.contacts.empty());
}

TEST_F(LabSimulation, AnObstacleCannotBeHitBeforeItIsAdded) {
  add_replan(4).add_obstacles = {box_at(to_vector(scene.start.position), {0.1, 0.1, 0.1})};
  scene.obstacle_sources.emplace_back();
  expect_arrival(crane_demos::simulate(scene, {}, kBudget), scene.target, 1e-3, 0.02 * kDegree);
}

TEST_F(LabSimulation, StoredPlansFlyAlikeAndMustJoin) {
  add_replan(2).target = resting_at({1, 1, 0.5});
  const std::vector<crane_demos::Plan> plans = crane_demos::run_scene(scene, kBudget);
  expect_arrival(crane_demos::simulate(scene, {}, plans, "plans.json"),
                 scene.replans[0].target.value(), 1e-3, 0.02 * kDegree);

  scene.replans[0].at = 2.5;
  EXPECT_THAT([&] { return crane_demos::simulate(scene, {}, plans, "plans.json"); },
              testing::ThrowsMessage<crane_demos::FileError>(HasSubstr("plans[1] does not begin")));
}

TEST_F(LabSimulation, TheOutputsShowAStoredPlanThatHitsAnObstacle) {
  scene = scene_named("lab-1");
  crane_demos::Plan straight;
  straight.status = "ok";
  straight.pieces = {straight_piece({0.2, 0.3, 0.5}, {2.4, 0.3, 0.5}, 12)};
  const Simulation simulation = crane_demos::simulate(scene, {}, {straight}, "plans.json");

  EXPECT_THAT(summarize(scene, {}, simulation),
              HasSubstr("planned move's payload hits obstacles[0]"));
  EXPECT_THAT(to_svg(simulation_figure(scene, {}, simulation)), HasSubstr(">contact<"));
  const crane_demos::Table table =
      crane_demos::flight_table(scene.config, simulation.planned.value().report);
  EXPECT_NEAR(table.column("t").back(), 12 + 5, 1.01 / 240);
  EXPECT_NEAR(table.column("x").at(6 * 240), 1.3, 1e-4);
  EXPECT_NEAR(table.column("bridge").back(), 2.4, 1e-4);
  EXPECT_NEAR(table.column("hoist").back(), 0.6, 1e-4);
}

TEST_F(LabSimulation, AnEndlessFlightIsRefused) {
  const Push late{1e9, {0.1, 0, 0}};
  EXPECT_THAT([&] { return crane_demos::simulate(scene, {}, kBudget, late); },
              testing::ThrowsMessage<crane_demos::FileError>(HasSubstr("steps")));
}

}  // namespace
}  // namespace crane::bullet
