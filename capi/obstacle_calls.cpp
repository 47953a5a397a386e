// Adding, changing and removing obstacles.
#include "field_checks.hpp"
#include "planner_handle.hpp"
#include "sized_structs.hpp"

using namespace crane_abi;
using namespace crane_core;

namespace {

Convex solid_of(const crane_obstacle &obstacle, const Site &site) {
  Convex solid;
  const Frame &frame = site.frame;
  solid.center = frame.point_in(each(bounded, obstacle.center, "center"));
  solid.axes = frame.axes_in(obstacle.rotation);
  solid.radius = frame.length_in(not_negative(obstacle.radius, "radius"));
  if (obstacle.shape == CRANE_SHAPE_BOX) {
    solid.half_size = frame.own_size_in(each(not_negative, obstacle.size, "size")) / 2;
  } else if (obstacle.shape == CRANE_SHAPE_CYLINDER) {
    solid.core = Convex::Core::kCylinder;
    const double height = frame.length_in(not_negative(obstacle.height, "height"));
    solid.half_size = {solid.radius, solid.radius, height / 2};
    solid.radius = 0;
  } else if (obstacle.shape != CRANE_SHAPE_SPHERE) {
    throw Refusal(Cause::kArgument, "shape is ", obstacle.shape, "; it must be a CRANE_SHAPE_*");
  }
  return solid;
}

Convex named_solid_of(const crane_obstacle &obstacle, const Site &site, const std::string &name) {
  try {
    return solid_of(obstacle, site);
  } catch (const Refusal &refusal) {
    throw Refusal(refusal.cause(), name, ".", refusal.what());
  }
}

void require_known(const World &world, crane_obstacle_id id) {
  if (world.find(id) == nullptr) {
    throw Refusal(Cause::kUnknownObstacle, "there is no obstacle with id ", id);
  }
}

}  // namespace

crane_status crane_planner_add_obstacles(crane_planner *planner, const crane_obstacle *obstacles,
                                         uint32_t count, uint32_t stride, crane_obstacle_id *ids,
                                         crane_error *error) {
  return guarded(error, [&] {
    const Site &site = required(planner, "planner").site;
    if (count == 0) return;
    std::vector<Convex> solids;
    Box filled;
    for (uint32_t i = 0; i < count; ++i) {
      const std::string name = text_of("obstacles[", i, "]");
      const crane_obstacle obstacle = read_element(obstacles, i, stride, name.c_str());
      solids.push_back(named_solid_of(obstacle, site, name));
      filled.include(solids.back().bounds());
    }
    planner->core.change_world([&](World &world) {
      const ObstacleId first = world.add(solids);
      for (uint32_t i = 0; ids != nullptr && i < count; ++i) ids[i] = first + i;
      return filled;
    });
  });
}

crane_status crane_planner_update_obstacle(crane_planner *planner, crane_obstacle_id id,
                                           const crane_obstacle *obstacle, crane_error *error) {
  return guarded(error, [&] {
    const Site &site = required(planner, "planner").site;
    const Convex solid = named_solid_of(read_struct(obstacle, "obstacle"), site, "obstacle");
    planner->core.change_world([&](World &world) {
      require_known(world, id);
      world.replace(id, solid);
      return solid.bounds();
    });
  });
}

crane_status crane_planner_remove_obstacle(crane_planner *planner, crane_obstacle_id id,
                                           crane_error *error) {
  return guarded(error, [&] {
    required(planner, "planner").core.change_world([&](World &world) {
      require_known(world, id);
      world.remove(id);
      return Box();
    });
  });
}
