#include "simulate/trapezoid_flight.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "bullet_sim/route_corners.hpp"
#include "bullet_sim/trapezoid_move.hpp"
#include "simulate/staged_flight.hpp"

namespace crane_demos {

FlownMove fly_trapezoids(const Scene &scene, double rate, const std::vector<Stage> &stages) {
  namespace bullet = crane::bullet;
  const auto site = std::make_shared<bullet::Site>(scene.obstacles);
  std::size_t obstacles_up_to = 0;
  std::optional<StagedFlight> flight;

  for (auto stage = stages.begin(); stage != stages.end(); ++stage) {
    double begins = 0;
    if (flight) {
      begins = flight->end();
      flight->fly_until(begins);
      if (stage->push) {
        flight->push(*stage->push);
        begins = flight->rig().time();
      }
    }
    if (!stage->plan.ok()) continue;
    for (; obstacles_up_to < stage->request; ++obstacles_up_to) {
      for (const crane_obstacle &added : scene.replans.at(obstacles_up_to).add_obstacles) {
        site->add(added);
      }
    }

    const auto next =
        std::find_if(stage + 1, stages.end(), [](const Stage &later) { return later.plan.ok(); });
    const double flown_for = next == stages.end() ? INFINITY : next->begins - stage->begins;
    const bullet::PlannedMotion plan(crane::Trajectory(scene.config, stage->plan.pieces));
    const crane_sample start = plan.sample(0);
    const std::vector<btVector3> path = bullet::resting_path(
        scene.config, plan, 0, flown_for, bullet::to_vector(start.drive_position));
    const auto move = std::make_shared<bullet::TrapezoidMove>(
        scene.config, bullet::route_corners(scene.config, site->world(), path));
    if (flight) {
      flight->take_over_at(begins, move);
    } else {
      flight.emplace(scene.config, bullet::RigOptions{bullet::Drive::kVelocity, rate}, site, move);
    }
  }
  return {std::move(flight.value()).finish(), site};
}

}  // namespace crane_demos
