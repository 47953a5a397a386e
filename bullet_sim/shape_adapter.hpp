// Turns Bullet collision shapes into obstacles for the planner. An obstacle always contains
// everything that Bullet would collide with, margin and local scaling included. To follow a world
// that changes, see WorldMirror.
#pragma once

#include <LinearMath/btTransform.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "bullet_sim/obstacle_arrays.hpp"
#include "crane_planner.h"

class btCollisionObject;
class btCollisionShape;
class btCollisionWorld;

namespace crane::bullet {

struct ShapeSource {
  const btCollisionObject *object = nullptr;  // null for a shape converted without one
  const btCollisionShape *shape = nullptr;    // within a compound, the child
};

struct ConvertedShape {
  ShapeSource source;
  crane_obstacle obstacle{};
  bool enclosed = false;  // the planner has no such shape, and this is a hull around it
  std::shared_ptr<const ObstacleArrays> arrays;  // what a hull or a mesh points to
};

struct RejectedShape {
  ShapeSource source;
  std::string reason;
};

struct Conversion {
  std::vector<ConvertedShape> converted;
  std::vector<RejectedShape> rejected;

  // Throws std::invalid_argument if any shape was rejected: a plan could pass straight through it.
  void throw_if_rejected() const;
  // Throws likewise. Hulls and meshes point into this conversion, so add them before it goes.
  [[nodiscard]] std::vector<crane_obstacle> obstacles() const;
};

// `up_axis` must be that of the planner's config: cylinders, capsules and planes are set along it.
[[nodiscard]] Conversion convert_shape(const btCollisionShape &shape, const btTransform &pose,
                                       uint32_t up_axis = CRANE_UP_Z);
[[nodiscard]] Conversion convert_object(const btCollisionObject &object,
                                        uint32_t up_axis = CRANE_UP_Z);

// Says whether an object is an obstacle. Use it to leave out the crane itself, and triggers.
using ObjectFilter = std::function<bool(const btCollisionObject &)>;
[[nodiscard]] Conversion convert_world(const btCollisionWorld &world,
                                       const ObjectFilter &is_obstacle = {},
                                       uint32_t up_axis = CRANE_UP_Z);

}  // namespace crane::bullet
