// The obstacles of a scene file, and the shapes of its crane's parts.
#pragma once

#include "bullet_sim/adapter/obstacle_arrays.hpp"
#include "files/json_field.hpp"
#include "files/mesh_fields.hpp"
#include "files/scene.hpp"

namespace crane_demos {

class ObstacleFields {
 public:
  // The scene keeps the arrays.
  explicit ObstacleFields(Scene &scene) : scene_(&scene), meshes_(scene.file) {}

  [[nodiscard]] crane_obstacle read(const JsonField &field);
  // A convex shape, beside which stands the key "on".
  [[nodiscard]] crane_obstacle read_part(const JsonField &field);

 private:
  // `shared` are the keys that every type has.
  crane_obstacle read_one_of(const JsonField &field, const JsonField::Words &types,
                             const JsonField::Words &shared);
  void read_shape(const JsonField &field, std::string_view type, const JsonField::Words &shared,
                  crane_obstacle &obstacle);
  void read_vertices(const JsonField &field, crane_obstacle &obstacle);
  const crane::ObstacleArrays &keep(crane::ObstacleArrays arrays);

  Scene *scene_;
  MeshFields meshes_;
};

}  // namespace crane_demos
