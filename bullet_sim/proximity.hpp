#pragma once

#include <btBulletCollisionCommon.h>

#include <cstdint>
#include <memory>
#include <vector>

#include "bullet_sim/geometry.hpp"

namespace crane::bullet {

enum class Body : std::uint8_t { kPayload, kRope, kPart };

// Payload or rope with an obstacle or a part, or a part with an obstacle.
struct BodyPair {
  Body body = Body::kPayload;
  const btCollisionObject *obstacle = nullptr;  // null where the load meets a part
  uint32_t part = 0;                            // from 1, as in crane_part; 0 for none

  bool operator==(const BodyPair &) const = default;
};

struct Gap : BodyPair {
  double distance = 0;  // m; negative when they overlap
};

// Asks Bullet how close payload, rope and the crane's parts are to each other and to the objects in
// a world, which must outlive this. As in the planner, the payload stays level and turns with the
// slew, and the rope has no thickness. Parts on the base may touch obstacles, and the rope the
// steel that it hangs from.
class Proximity {
 public:
  Proximity(const crane_config &config, btCollisionWorld &world);

  // One gap for each pair that is closer than `reach`.
  [[nodiscard]] std::vector<Gap> gaps_within(double reach, const LoadPose &pose) const;

 private:
  struct PartShape {
    uint32_t on;
    std::unique_ptr<btCollisionShape> shape;
    btTransform pose;  // on its member
  };

  [[nodiscard]] double distance(btCollisionObject &one, btCollisionObject &other,
                                double reach) const;
  void collect(BodyPair pair, btCollisionObject &probe, double reach, std::vector<Gap> &gaps) const;
  [[nodiscard]] bool holds_rope(uint32_t on, btCollisionObject &part, const btVector3 &pivot) const;

  btCollisionWorld *world_;
  Geometry geometry_;
  double clearance_;
  double shortest_rope_;
  std::unique_ptr<btConvexShape> payload_;
  std::vector<PartShape> parts_;
};

}  // namespace crane::bullet
