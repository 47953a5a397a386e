// One Bullet shape that is no compound, as an obstacle in the shape's own frame.
#pragma once

#include <LinearMath/btTransform.h>

#include <memory>
#include <string>

#include "obstacle_arrays.hpp"

class btCollisionShape;

namespace crane::bullet {

struct LeafConversion {
  std::string fault;                                // why there is no obstacle; otherwise empty
  crane_obstacle obstacle{};                        // not yet placed
  btTransform offset = btTransform::getIdentity();  // of the obstacle's frame in the shape's
  std::shared_ptr<const ObstacleArrays> arrays;
  bool enclosed = false;
};

[[nodiscard]] LeafConversion convert_leaf(const btCollisionShape &shape, uint32_t up_axis);

}  // namespace crane::bullet
