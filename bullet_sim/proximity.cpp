#include "bullet_sim/proximity.hpp"

#include <algorithm>
#include <limits>

#include "bullet_sim/adapter/vectors.hpp"
#include "bullet_sim/site.hpp"

namespace crane::bullet {
namespace {

struct Candidates : btBroadphaseAabbCallback {
  bool process(const btBroadphaseProxy *proxy) override {
    objects.push_back(static_cast<btCollisionObject *>(proxy->m_clientObject));
    return true;
  }

  std::vector<btCollisionObject *> objects;
};

struct LeastDistance : btCollisionWorld::ContactResultCallback {
  btScalar addSingleResult(btManifoldPoint &point, const btCollisionObjectWrapper * /*first*/,
                           int /*first_part*/, int /*first_index*/,
                           const btCollisionObjectWrapper * /*second*/, int /*second_part*/,
                           int /*second_index*/) override {
    distance = std::min(distance, point.getDistance());
    return 0;
  }

  double distance = std::numeric_limits<double>::infinity();
};

}  // namespace

Proximity::Proximity(const crane_config &config, btCollisionWorld &world)
    : world_(&world),
      payload_(make_rounded_box(to_vector(config.payload_size), config.payload_radius)) {}

std::vector<Gap> Proximity::gaps_within(double reach, const LoadPose &pose) const {
  std::vector<Gap> gaps;
  collect(Part::kPayload, *payload_, btTransform(btQuaternion::getIdentity(), pose.payload), reach,
          gaps);

  const btVector3 upward = pose.pivot - pose.payload;
  btCapsuleShapeZ rope(0, upward.length());
  const btQuaternion tilt = shortestArcQuat(btVector3(0, 0, 1), upward.normalized());
  collect(Part::kRope, rope, btTransform(tilt, pose.payload + upward / 2), reach, gaps);
  return gaps;
}

void Proximity::collect(Part part, btCollisionShape &shape, const btTransform &pose, double reach,
                        std::vector<Gap> &gaps) const {
  btCollisionObject probe;
  probe.setCollisionShape(&shape);
  probe.setWorldTransform(pose);

  // contactTest would not widen its broad phase by the reach.
  btVector3 lowest;
  btVector3 highest;
  shape.getAabb(pose, lowest, highest);
  const btVector3 border(reach, reach, reach);
  Candidates candidates;
  world_->getBroadphase()->aabbTest(lowest - border, highest + border, candidates);

  for (btCollisionObject *obstacle : candidates.objects) {
    LeastDistance least;
    least.m_closestDistanceThreshold = std::max(reach, 0.0);
    world_->contactPairTest(&probe, obstacle, least);
    if (least.distance < reach) gaps.push_back({part, obstacle, least.distance});
  }
}

}  // namespace crane::bullet
