#include "files/scene_names.hpp"

#include "files/user_text.hpp"

namespace crane_demos {

std::string obstacle_name(const Scene &scene, crane_obstacle_id id) {
  const ObstacleSource &source = scene.obstacle_sources.at(id - 1);
  return source.name.empty() ? source.key : quote(source.name);
}

std::string part_name(const Scene &scene, uint32_t number) {
  const ObstacleSource &source = scene.crane_arrays->part_sources.at(number - 1);
  return source.name.empty() ? source.key : "part " + quote(source.name);
}

std::string gap_ends(const Scene &scene, crane_obstacle_id obstacle, uint32_t part) {
  if (part == 0) return "to " + obstacle_name(scene, obstacle);
  if (obstacle == 0) return "from the load to " + part_name(scene, part);
  return "from " + part_name(scene, part) + " to " + obstacle_name(scene, obstacle);
}

}  // namespace crane_demos
