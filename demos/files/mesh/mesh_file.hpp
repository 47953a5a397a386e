#pragma once

#include <filesystem>

#include "bullet_sim/adapter/obstacle_arrays.hpp"

namespace crane_demos {

// Whether the format has y up by its specification, as glTF has.
bool has_y_up(const std::filesystem::path &path);

// All triangles of an OBJ, STL or glTF file, where its nodes place them. Lines and points become
// degenerate triangles, since a cable is in the way too. Throws FileError, beginning with the path.
crane::ObstacleArrays read_mesh(const std::filesystem::path &path);

}  // namespace crane_demos
