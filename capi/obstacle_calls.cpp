// Adding, changing and removing obstacles.
#include "field_checks.hpp"
#include "obstacle_reader.hpp"
#include "planner_handle.hpp"
#include "sized_structs.hpp"

using namespace crane_abi;
using namespace crane_core;

namespace {

const ConvexPart &require_known(const World &world, crane_obstacle_id id) {
  if (const ConvexPart *found = world.find(id)) return *found;
  throw Refusal(Cause::kUnknownObstacle, "there is no obstacle with id ", id);
}

void require_room(size_t present, size_t added) {
  if (present + added <= CRANE_MAX_OBSTACLES) return;
  throw Refusal(Cause::kArgument, "count is ", added, "; a planner holds at most ",
                int{CRANE_MAX_OBSTACLES}, " obstacles in all");
}

}  // namespace

crane_status crane_planner_add_obstacles(crane_planner *planner, const crane_obstacle *obstacles,
                                         uint32_t count, uint32_t stride, crane_obstacle_id *ids,
                                         crane_error *error) {
  return guarded(error, [&] {
    ObstacleReader reader(required(planner, "planner").site.frame);
    if (count == 0) return;
    require_room(0, count);
    std::vector<Shape> shapes;
    for (uint32_t i = 0; i < count; ++i) {
      const std::string name = text_of("obstacles[", i, "]");
      shapes.push_back(reader.shape_of(read_element(obstacles, i, stride, name.c_str()), name));
    }
    require_room(planner->core.world().size(), count);
    planner->core.change_world(planner->core.world().newest_id() + 1, [&](World &world) {
      const ObstacleId first = world.add(shapes);
      Box filled;
      for (uint32_t i = 0; i < count; ++i) {
        if (ids != nullptr) ids[i] = first + i;
        filled.include(world.find(first + i)->bounds);
      }
      return filled;
    });
  });
}

crane_status crane_planner_update_obstacle(crane_planner *planner, crane_obstacle_id id,
                                           const crane_obstacle *obstacle, crane_error *error) {
  return guarded(error, [&] {
    ObstacleReader reader(required(planner, "planner").site.frame);
    const Shape shape = reader.shape_of(read_struct(obstacle, "obstacle"), "obstacle");
    require_known(planner->core.world(), id);
    planner->core.change_world(id, [&](World &world) {
      world.replace(id, shape);
      return world.find(id)->bounds;
    });
  });
}

crane_status crane_planner_move_obstacle(crane_planner *planner, crane_obstacle_id id,
                                         const double center[3], const double rotation[4],
                                         crane_error *error) {
  return guarded(error, [&] {
    const Frame &frame = required(planner, "planner").site.frame;
    const Vec3 position = ObstacleReader(frame).center_of(&required(center, "center"));
    const ConvexPart &before = require_known(planner->core.world(), id);
    const Mat3 axes = rotation != nullptr ? frame.axes_in(rotation) : before.solid.axes;
    // Games tend to set every pose in every frame.
    if (position == before.solid.center && axes == before.solid.axes) {
      return planner->core.touch_world(id);
    }
    planner->core.change_world(id, [&](World &world) {
      world.move(id, position, axes);
      return world.find(id)->bounds;
    });
  });
}

crane_status crane_planner_remove_obstacle(crane_planner *planner, crane_obstacle_id id,
                                           crane_error *error) {
  return guarded(error, [&] {
    require_known(required(planner, "planner").core.world(), id);
    planner->core.change_world(id, [&](World &world) {
      world.remove(id);
      return Box();
    });
  });
}
