#include "bullet_sim/proximity.hpp"

#include <algorithm>
#include <limits>
#include <span>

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

struct Probe : btCollisionObject {
  Probe(btCollisionShape &shape, const btTransform &pose) {
    setCollisionShape(&shape);
    setWorldTransform(pose);
  }
};

}  // namespace

Proximity::Proximity(const crane_config &config, btCollisionWorld &world)
    : world_(&world),
      geometry_(config),
      clearance_(config.clearance),
      shortest_rope_(config.hoist_range[0]),
      payload_(make_rounded_box(to_vector(config.payload_size), config.payload_radius)) {
  for (const crane_part &part : std::span(config.parts, config.part_count)) {
    parts_.push_back({part.on, make_shape(*part.shape), pose_of(*part.shape)});
  }
}

std::vector<Gap> Proximity::gaps_within(double reach, const LoadPose &pose) const {
  const btVector3 upward = pose.pivot - pose.payload;
  btCapsuleShapeZ line(0, upward.length());
  const btQuaternion tilt = shortestArcQuat(btVector3(0, 0, 1), upward.normalized());
  Probe rope(line, btTransform(tilt, pose.payload + upward / 2));
  Probe payload(*payload_, geometry_.payload_frame(pose));

  std::vector<Gap> gaps;
  collect({Body::kPayload}, payload, reach, gaps);
  collect({Body::kRope}, rope, reach, gaps);
  uint32_t number = 0;
  for (const PartShape &part : parts_) {
    ++number;
    Probe steel(*part.shape, geometry_.member(part.on, pose.pivot) * part.pose);
    if (part.on != CRANE_ON_BASE) collect({Body::kPart, nullptr, number}, steel, reach, gaps);
    if (const double gap = distance(payload, steel, reach); gap < reach) {
      gaps.push_back({{Body::kPayload, nullptr, number}, gap});
    }
    if (const double gap = distance(rope, steel, reach);
        gap < reach && !holds_rope(part.on, steel, pose.pivot)) {
      gaps.push_back({{Body::kRope, nullptr, number}, gap});
    }
  }
  return gaps;
}

double Proximity::distance(btCollisionObject &one, btCollisionObject &other, double reach) const {
  LeastDistance least;
  least.m_closestDistanceThreshold = std::max(reach, 0.0);
  world_->contactPairTest(&one, &other, least);
  return least.distance;
}

void Proximity::collect(BodyPair pair, btCollisionObject &probe, double reach,
                        std::vector<Gap> &gaps) const {
  // contactTest would not widen its broad phase by the reach.
  btVector3 lowest;
  btVector3 highest;
  probe.getCollisionShape()->getAabb(probe.getWorldTransform(), lowest, highest);
  const btVector3 border(reach, reach, reach);
  Candidates candidates;
  world_->getBroadphase()->aabbTest(lowest - border, highest + border, candidates);

  for (btCollisionObject *obstacle : candidates.objects) {
    pair.obstacle = obstacle;
    if (const double gap = distance(probe, *obstacle, reach); gap < reach) {
      gaps.push_back({pair, gap});
    }
  }
}

bool Proximity::holds_rope(uint32_t on, btCollisionObject &part, const btVector3 &pivot) const {
  if (on == CRANE_ON_BASE) return false;
  constexpr double kRounding = 1e-6;  // m; a part may just touch the pivot
  // A trolley may guide the rope some way down. Other members come and go there, as a leg does.
  const double length = on == CRANE_ON_TROLLEY ? shortest_rope_ : 0;
  btCapsuleShapeZ line(0, length);
  Probe top(line, btTransform(btQuaternion::getIdentity(), pivot - btVector3(0, 0, length / 2)));
  return distance(top, part, clearance_ + kRounding) < clearance_ + kRounding;
}

}  // namespace crane::bullet
