#pragma once

#include "bullet_sim/adapter/obstacle_arrays.hpp"
#include "files/mesh/checked_mesh.hpp"

namespace crane_demos {

// Runs Assimp in a child process, with memory and time in proportion to the mesh's bytes: a damaged
// file can crash it, or make it ask for any amount of either. Throws FileError with the cause.
crane::ObstacleArrays import_mesh(const CheckedMesh &mesh);

}  // namespace crane_demos
