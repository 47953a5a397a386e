#include "simulate/flown_requests.hpp"

#include <fmt/format.h>

#include <string>
#include <utility>

#include "bullet_sim/site.hpp"
#include "crane_planner_bullet.hpp"
#include "requests/scene_messages.hpp"

namespace crane_demos {
namespace {

// Height fields and voxels stay as they are: Bullet has only their surface.
void through_bullet(std::vector<crane_obstacle> &obstacles, Scene &scene) {
  crane::bullet::Site site;
  for (crane_obstacle &obstacle : obstacles) {
    if (obstacle.shape == CRANE_SHAPE_HEIGHT_FIELD || obstacle.shape == CRANE_SHAPE_VOXELS)
      continue;
    const crane::bullet::Conversion conversion =
        crane::bullet::convert_object(site.add(obstacle), CRANE_UP_Z);
    obstacle = conversion.obstacles().at(0);
    scene.arrays.push_back(conversion.converted[0].arrays);
  }
}

FlownRequests through_bullet(FlownRequests requests) {
  Scene &scene = requests.scene;
  through_bullet(scene.obstacles, scene);
  for (Replan &replan : scene.replans) through_bullet(replan.add_obstacles, scene);
  return requests;
}

}  // namespace

FlownRequests flown_requests(const Scene &scene) {
  FlownRequests flown{scene, {0}};
  flown.scene.replans.clear();
  Replan carried;
  for (std::size_t request = 1; request < scene.request_count(); ++request) {
    Replan replan = scene.replans[request - 1];
    if (!replan.target) replan.target = carried.target;
    carried.add_obstacles.insert(carried.add_obstacles.end(), replan.add_obstacles.begin(),
                                 replan.add_obstacles.end());
    carried.target = replan.target;
    if (!replan.at) continue;
    replan.add_obstacles = std::exchange(carried, {}).add_obstacles;
    flown.scene.replans.push_back(std::move(replan));
    flown.numbers.push_back(request);
  }
  return flown;
}

LivePlanner::LivePlanner(FlownRequests requests, const PlanningOptions &options)
    : requests_(through_bullet(std::move(requests))),
      options_(options),
      runner_(requests_.scene, options),
      requested_target_(requests_.scene.target),
      flown_target_(requests_.scene.target) {}

Plan LivePlanner::plan_next() {
  Plan plan = runner_.run_next();
  const std::size_t index = next_++;
  if (index == 0) return plan;

  const Replan &replan = requests_.scene.replans.at(index - 1);
  requested_target_ = replan.target.value_or(requested_target_);
  if (plan.ok()) {
    flown_target_ = requested_target_;
    is_stopping_ = replan.stop;
  }
  // The runner counts only the flown replans, and the user all of them.
  const std::string counted = fmt::format("replans[{}]: ", index - 1);
  if (const std::size_t at = plan.message.find(counted); at != std::string::npos) {
    plan.message.replace(at, counted.size(),
                         fmt::format("replans[{}]: ", requests_.numbers.at(index) - 1));
  }
  return plan;
}

Plan LivePlanner::recover(const crane_measurement &measurement) {
  crane::Planner &planner = runner_.planner();
  auto request = crane::make<crane_request>();
  request.time_limit = options_.replan_ms / 1000;
  request.iteration_limit = options_.replan_ms > 0 ? 0 : options_.iterations;
  if (options_.first) request.flags |= CRANE_REQUEST_FIRST_PLAN;
  if (is_stopping_) {
    request.flags |= CRANE_REQUEST_STOP;
  } else {
    request.target = &flown_target_;
  }

  crane::Outcome outcome;
  try {
    const crane_state start = planner.measured_state(measurement);
    request.start = &start;
    outcome = planner.try_replan(request);
  } catch (const crane::Error &error) {
    outcome = {error.status(), error.what()};
  }
  Plan plan{crane_status_name(outcome.status),
            {},
            1000 * outcome.result.planning_time,
            outcome.result,
            {}};
  if (outcome.ok()) {
    plan.pieces = planner.trajectory().pieces();
  } else {
    plan.message = explain_value(requests_.scene, "no recovery from the push: " + outcome.message);
  }
  return plan;
}

}  // namespace crane_demos
