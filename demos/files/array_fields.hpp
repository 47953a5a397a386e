// The arrays of an obstacle, where the scene file itself lists them.
#pragma once

#include "bullet_sim/adapter/obstacle_arrays.hpp"
#include "files/json_field.hpp"

namespace crane_demos {

// The vertices of a hull, or the vertices and triangles of a mesh, as the obstacle's shape says.
crane::ObstacleArrays read_listed(const JsonField &field, const crane_obstacle &obstacle);

// Both also set the obstacle's grid and size.
crane::ObstacleArrays read_heights(const JsonField &field, crane_obstacle &obstacle);
crane::ObstacleArrays read_voxels(const JsonField &field, crane_obstacle &obstacle);

}  // namespace crane_demos
