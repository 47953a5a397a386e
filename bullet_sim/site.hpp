#pragma once

#include <btBulletCollisionCommon.h>

#include <memory>
#include <span>
#include <vector>

#include "crane_planner.h"

namespace crane::bullet {

// A box of the given full size, grown by `radius` on every side.
[[nodiscard]] std::unique_ptr<btConvexShape> make_rounded_box(const btVector3 &size, double radius);

// The Bullet shape of exactly that size, with z up; for a height field or voxels, of their surface.
[[nodiscard]] std::unique_ptr<btCollisionShape> make_shape(const crane_obstacle &description);
[[nodiscard]] btTransform pose_of(const crane_obstacle &description);

// A Bullet collision world that owns its obstacles, for hosts that have no world yet.
class Site {
 public:
  Site() = default;
  explicit Site(std::span<const crane_obstacle> descriptions);

  // Its user index counts the obstacles from 0.
  btCollisionObject &add(const crane_obstacle &description);

  [[nodiscard]] btCollisionWorld &world() { return world_; }

 private:
  // The world comes last: its destructor still uses all of these.
  std::vector<std::unique_ptr<btCollisionShape>> shapes_;
  std::vector<std::unique_ptr<btCollisionObject>> objects_;
  btDefaultCollisionConfiguration configuration_;
  btCollisionDispatcher dispatcher_{&configuration_};
  btDbvtBroadphase broadphase_;
  btCollisionWorld world_{&dispatcher_, &broadphase_, &configuration_};
};

}  // namespace crane::bullet
