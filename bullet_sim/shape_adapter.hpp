// Turns Bullet collision shapes into obstacles for the planner. An obstacle always contains
// everything that Bullet would collide with, margin and local scaling included.
#pragma once

#include <LinearMath/btTransform.h>

#include <functional>
#include <string>
#include <vector>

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
  bool enclosed = false;  // the planner has no such shape, and this is a box around it
};

struct RejectedShape {
  ShapeSource source;
  std::string reason;
};

struct Conversion {
  std::vector<ConvertedShape> converted;
  std::vector<RejectedShape> rejected;

  // Throws std::invalid_argument if any shape was rejected: a plan could pass straight through it.
  [[nodiscard]] std::vector<crane_obstacle> obstacles() const;
};

[[nodiscard]] Conversion convert_shape(const btCollisionShape &shape, const btTransform &pose);
[[nodiscard]] Conversion convert_object(const btCollisionObject &object);

// Says whether an object is an obstacle. Use it to leave out the crane itself, and triggers.
using ObjectFilter = std::function<bool(const btCollisionObject &)>;
[[nodiscard]] Conversion convert_world(const btCollisionWorld &world,
                                       const ObjectFilter &is_obstacle = {});

}  // namespace crane::bullet
