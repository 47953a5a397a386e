#pragma once

#include "window/picture/mesh.hpp"
#include "window/play/obstacles.hpp"

namespace crane_demos {

// Draws any Bullet shape. Of planes, triangle meshes and height fields, only what reaches into
// `region` is drawn.
void add_shape(Mesh &mesh, const btCollisionShape &shape, const btTransform &pose,
               const Bounds &region, Paint paint);

}  // namespace crane_demos
