// The obstacles of a scene file.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <tuple>

#include "bullet_sim/adapter/obstacle_arrays.hpp"
#include "files/json_field.hpp"
#include "files/scene.hpp"

namespace crane_demos {

class ObstacleFields {
 public:
  // The scene keeps the arrays. Mesh files are found relative to its file.
  explicit ObstacleFields(Scene &scene) : scene_(&scene) {}

  [[nodiscard]] crane_obstacle read(const JsonField &field);

 private:
  void read_shape(const JsonField &field, crane_obstacle &obstacle);
  void read_vertices(const JsonField &field, crane_obstacle &obstacle);
  const crane::ObstacleArrays &mesh_named_by(const JsonField &field);
  const crane::ObstacleArrays &keep(crane::ObstacleArrays arrays);

  Scene *scene_;
  // By path, scale and whether y is up, so that copies of a model are read and indexed once.
  std::map<std::tuple<std::filesystem::path, double, bool>, const crane::ObstacleArrays *> meshes_;
  std::size_t vertices_from_files_ = 0;
};

}  // namespace crane_demos
