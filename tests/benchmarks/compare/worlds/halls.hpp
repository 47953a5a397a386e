// Generated worlds for the figures on clutter and scaling.
#pragma once

#include "files/scene.hpp"
#include "worlds/parts.hpp"

namespace crane_compare {

// A hall of 64 m by 32 m, crossed from corner to corner by a load 1.2 m wide. Three walls as high
// as the rail have two doorways of 2.4 m each. The other obstacles are turned boxes at random.
crane_demos::Scene cluttered_hall(int obstacles, Dice &dice);

// These take a scene of boxes and describe the same place in another way.

// Each box cut into about equal bricks, `count` in all.
crane_demos::Scene as_bricks(crane_demos::Scene scene, int count);
// One mesh of about `count` triangles. Its faces are dented by up to 2 cm, so that none is flat.
crane_demos::Scene as_mesh(crane_demos::Scene scene, int count);
// One grid over the crane's reach. A voxel is solid if its centre is in a box, which must be level
// and unturned.
crane_demos::Scene as_voxels(crane_demos::Scene scene, double side);

}  // namespace crane_compare
