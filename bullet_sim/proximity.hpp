#pragma once

#include <btBulletCollisionCommon.h>

#include <cstdint>
#include <memory>
#include <vector>

#include "crane_planner.h"

namespace crane::bullet {

enum class Part : std::uint8_t { kPayload, kRope };

// The two ends of the rope.
struct LoadPose {
  btVector3 pivot{0, 0, 0};
  btVector3 payload{0, 0, 0};
};

struct Gap {
  Part part = Part::kPayload;
  const btCollisionObject *obstacle = nullptr;
  double distance = 0;  // m; negative when they overlap
};

// Asks Bullet how close payload and rope are to the objects in a world, which must outlive this.
// As in the planner, the payload stays level and the rope has no thickness.
class Proximity {
 public:
  Proximity(const crane_config &config, btCollisionWorld &world);

  // One gap for each pair of a part and an obstacle that is closer than `reach`.
  [[nodiscard]] std::vector<Gap> gaps_within(double reach, const LoadPose &pose) const;

 private:
  void collect(Part part, btCollisionShape &shape, const btTransform &pose, double reach,
               std::vector<Gap> &gaps) const;

  btCollisionWorld *world_;
  std::unique_ptr<btConvexShape> payload_;
};

}  // namespace crane::bullet
