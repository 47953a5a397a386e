#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <tuple>

#include "bullet_sim/adapter/obstacle_arrays.hpp"
#include "files/json_field.hpp"

namespace crane_demos {

// The keys file, scale and up of a scene's hulls and meshes.
class MeshFields {
 public:
  using Arrays = std::shared_ptr<const crane::ObstacleArrays>;

  explicit MeshFields(const std::filesystem::path &scene_file)
      : folder_(scene_file.parent_path()) {}

  // In metres with z up, for the obstacle's shape.
  [[nodiscard]] Arrays read(const JsonField &field, const crane_obstacle &obstacle);

 private:
  void count(const JsonField &file, const crane::ObstacleArrays &mesh);

  std::filesystem::path folder_;
  // By path, scale, whether y is up and shape, so that copies of a model are read and indexed once.
  std::map<std::tuple<std::filesystem::path, double, bool, uint32_t>, Arrays> known_;
  std::size_t vertices_ = 0;
  std::size_t triangles_ = 0;
};

}  // namespace crane_demos
