#include "requests/scene_runner.hpp"

#include <fmt/format.h>

#include <chrono>

#include "files/drives.hpp"
#include "files/file_error.hpp"
#include "files/input_file.hpp"
#include "requests/scene_messages.hpp"

namespace crane_demos {
namespace {

constexpr std::size_t kMaxTreeFileBytes = 256 * kMebibyte;

crane::Planner create_planner(const Scene &scene, const PlanningOptions &options) {
  crane_config config = scene.config;
  config.seed = options.seed;
  config.threads = options.threads;
  config.method = options.method;
  // Messages then give a part's number, so no name is mistaken for a field when they are reworded.
  std::vector<crane_part> parts(config.parts, config.parts + config.part_count);
  for (crane_part &part : parts) part.name = nullptr;
  config.parts = parts.data();
  try {
    return crane::Planner(config);
  } catch (const crane::Error &error) {
    if (error.status() == CRANE_INTERNAL_ERROR) throw;
    throw FileError(explain_value(scene, error.what()));
  }
}

// Obstacles and parts count from 1, and 0 is none.
std::string key_of(const std::vector<ObstacleSource> &sources, std::size_t number) {
  return number == 0 ? std::string() : sources.at(number - 1).key;
}

void add_obstacles(crane::Planner &planner, const Scene &scene,
                   const std::vector<crane_obstacle> &obstacles) {
  try {
    planner.add_obstacles(obstacles);
  } catch (const crane::Error &error) {
    if (error.status() == CRANE_INTERNAL_ERROR) throw;
    throw FileError(explain_value(scene, error.what()));
  }
}

}  // namespace

SceneRunner::SceneRunner(const Scene &scene, const PlanningOptions &options)
    : scene_(&scene),
      options_(options),
      planner_(create_planner(scene, options)),
      target_(scene.target) {
  add_obstacles(planner_, scene, scene.obstacles);
  // A trial on a second planner finds a bad obstacle of a replan before any time is spent.
  const std::vector<crane_obstacle> all = scene.obstacles_for(scene.replans.size());
  if (all.size() > scene.obstacles.size()) {
    crane::Planner trial = create_planner(scene, {});
    add_obstacles(trial, scene, all);
  }
}

void SceneRunner::load_tree(const std::string &path) {
  const std::string bytes = read_file(path, kMaxTreeFileBytes);
  try {
    planner_.load_tree(bytes.data(), bytes.size());
  } catch (const crane::Error &error) {
    throw FileError(fmt::format("{}: {}", path, error.what()));
  }
  has_loaded_tree_ = true;
}

crane_request SceneRunner::request_to(const crane_state *target) const {
  auto request = crane::make<crane_request>();
  const double deadline_ms = next_ == 0 ? options_.time_ms : options_.replan_ms;
  request.time_limit = deadline_ms / 1000;
  request.iteration_limit = deadline_ms > 0 ? 0 : options_.iterations;
  request.flags = CRANE_REQUEST_ESCAPE;
  if (options_.first) request.flags |= CRANE_REQUEST_FIRST_PLAN;
  if (target == nullptr) request.flags |= CRANE_REQUEST_STOP;
  request.target = target;
  return request;
}

Plan SceneRunner::run(const crane_request &request) {
  using Clock = std::chrono::steady_clock;
  const bool from_scratch = next_ == 0 && !has_loaded_tree_;
  const Clock::time_point began = Clock::now();
  const crane::Outcome outcome =
      from_scratch ? planner_.try_plan(request) : planner_.try_replan(request);
  const std::chrono::duration<double, std::milli> elapsed = Clock::now() - began;

  Plan plan{crane_status_name(outcome.status), {}, elapsed.count(), outcome.result, {}};
  if (outcome.ok()) {
    const crane::Trajectory trajectory = planner_.trajectory();
    plan.pieces = trajectory.pieces();
    if (slews(scene_->config)) plan.start_slew = trajectory.sample(0).drive_position[CRANE_SLEW];
    plan.nearest_obstacle = key_of(scene_->obstacle_sources, plan.result.nearest_obstacle);
    plan.nearest_part = key_of(scene_->crane_arrays->part_sources, plan.result.nearest_part);
  } else {
    plan.message = outcome.message;
    plan.blocking_obstacle = key_of(scene_->obstacle_sources, plan.result.blocking_obstacle);
    plan.blocking_part = key_of(scene_->crane_arrays->part_sources, plan.result.blocking_part);
  }
  return plan;
}

Plan SceneRunner::run_next() {
  const Replan unchanged;
  const Replan &replan = next_ == 0 ? unchanged : scene_->replans.at(next_ - 1);
  planner_.add_obstacles(replan.add_obstacles);
  if (replan.target) target_ = *replan.target;
  crane_request request = request_to(replan.stop ? nullptr : &target_);
  const Rules &rules = scene_->rules_for(next_);
  const crane_rules library_rules = rules.for_library();
  if (!rules.empty()) request.rules = &library_rules;
  // Without a plan to take over from, the crane still stands at the scene's start.
  if (replan.at && has_plan_) {
    request.flags |= CRANE_REQUEST_TAKEOVER;
    request.takeover_time = *replan.at;
  } else {
    request.start = replan.start ? &*replan.start : &scene_->start;
  }

  Plan plan = run(request);
  if (plan.ok()) {
    has_plan_ = true;
    plan_has_rules_ = !rules.empty();
    planned_target_ = replan.stop ? std::nullopt : std::optional(target_);
  } else {
    plan.message = explain_request(*scene_, next_, plan);
  }
  ++next_;
  return plan;
}

Plan SceneRunner::recover(const crane_measurement &measurement) {
  Plan plan;
  try {
    const crane_state start = planner_.measured_state(measurement);
    crane_request request = request_to(planned_target_ ? &*planned_target_ : nullptr);
    request.start = &start;
    if (plan_has_rules_) request.flags |= CRANE_REQUEST_KEEP_RULES;
    plan = run(request);
  } catch (const crane::Error &error) {
    plan = {crane_status_name(error.status()), error.what()};
  }
  if (!plan.ok()) plan.message = explain_value(*scene_, "no recovery: " + plan.message);
  return plan;
}

std::vector<Plan> run_scene(const Scene &scene, const PlanningOptions &options) {
  SceneRunner runner(scene, options);
  std::vector<Plan> plans;
  while (!runner.done()) plans.push_back(runner.run_next());
  return plans;
}

}  // namespace crane_demos
