#include "simulate/flown_requests.hpp"

#include <utility>

#include "bullet_sim/site.hpp"
#include "crane_planner_bullet.hpp"

namespace crane_demos {
namespace {

// Height fields and voxels stay as they are: Bullet has only their surface.
void convert(std::vector<crane_obstacle> &obstacles, Scene &scene) {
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

Scene through_bullet(Scene scene) {
  convert(scene.obstacles, scene);
  for (Replan &replan : scene.replans) convert(replan.add_obstacles, scene);
  return scene;
}

}  // namespace crane_demos
