// Compares the gap that Bullet measures to a probe with the gap that the planner sees to the same
// probe as its payload. Builds with Bullet of either precision.
#pragma once

#include <btBulletCollisionCommon.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <random>
#include <vector>

#include "crane_planner.hpp"

namespace crane::bullet {

// Bullet's GJK stops about here.
inline constexpr double kQueryTolerance = sizeof(btScalar) == 4 ? 2e-3 : 1e-4;

struct BareWorld {
  btDefaultCollisionConfiguration configuration;
  btCollisionDispatcher dispatcher{&configuration};
  btDbvtBroadphase broadphase;
  btCollisionWorld world{&dispatcher, &broadphase, &configuration};
};

// The probe is a small rounded cube at the origin. Its rope is so short that it ends inside.
class DistanceJudge {
 public:
  explicit DistanceJudge(uint32_t up_axis = CRANE_UP_Z) : planner_(config_for(up_axis)) {
    for (int i = 0; i < 8; ++i) {
      cube_.addPoint(btVector3(i % 2 * 2 - 1, i / 2 % 2 * 2 - 1, i < 4 ? 1 : -1) *
                     btScalar(kSide / 2));
    }
    cube_.setMargin(btScalar(kRadius));
    probe_.setCollisionShape(&cube_);
  }

  [[nodiscard]] Planner &planner() { return planner_; }
  [[nodiscard]] btCollisionDispatcher &dispatcher() { return bullet_.dispatcher; }

  [[nodiscard]] double gap_by_bullet(btCollisionObject &object) {
    Nearest nearest;
    nearest.m_closestDistanceThreshold = 50;
    bullet_.world.contactPairTest(&probe_, &object, nearest);
    return nearest.gap;
  }

  // Whether the planner finds the probe, grown by that much, in an obstacle.
  [[nodiscard]] bool is_blocked(double growth) {
    const std::array size{kSide, kSide, kSide};
    planner_.set_payload(1, size.data(), kRadius + growth);
    const auto here = make<crane_state>();
    auto request = make<crane_request>();
    request.start = request.target = &here;
    request.flags = CRANE_REQUEST_FIRST_PLAN;
    const Outcome outcome = planner_.try_plan(request);
    EXPECT_TRUE(outcome.ok() || outcome.status == CRANE_INVALID_START) << outcome.message;
    return !outcome.ok();
  }

  // The planner's gap is never wider than Bullet's, and narrower by at most `slack`. Returns false,
  // having judged nothing, if they are too close for Bullet to measure.
  bool expect_same_gap(btCollisionObject &object, double slack) {
    const double gap = gap_by_bullet(object);
    if (gap < kQueryTolerance) return false;
    EXPECT_TRUE(is_blocked(gap + kQueryTolerance)) << "Bullet's gap is " << gap;
    const double free = gap - slack - kQueryTolerance;
    EXPECT_FALSE(free > 0 && is_blocked(free)) << "Bullet's gap is " << gap;
    return true;
  }

 private:
  static constexpr double kSide = 0.1;
  static constexpr double kRadius = 0.02;

  struct Nearest : btCollisionWorld::ContactResultCallback {
    btScalar addSingleResult(btManifoldPoint &point, const btCollisionObjectWrapper *, int, int,
                             const btCollisionObjectWrapper *, int, int) override {
      gap = std::min<double>(gap, point.getDistance());
      return 0;
    }
    double gap = std::numeric_limits<double>::infinity();
  };

  static crane_config config_for(uint32_t up_axis) {
    auto config = make<crane_config>();
    config.up_axis = up_axis;
    config.rail_height = 0.03;
    config.max_sway = 0.1;
    config.payload_mass = config.bridge_mass = config.trolley_mass = 1;
    config.bridge_range[0] = config.trolley_range[0] = -1;
    config.bridge_range[1] = config.trolley_range[1] = config.hoist_range[1] = 1;
    config.hoist_range[0] = 0.01;
    config.bridge_max_speed = config.trolley_max_speed = config.hoist_max_speed = 1;
    return config;
  }

  Planner planner_;
  btConvexHullShape cube_;
  btCollisionObject probe_;
  BareWorld bullet_;
};

class RandomPoses {
 public:
  btVector3 random_vector(btScalar lowest, btScalar highest) {
    std::uniform_real_distribution<btScalar> uniform(lowest, highest);
    return {uniform(random_), uniform(random_), uniform(random_)};
  }

  btTransform random_pose(btScalar reach = 1) {
    const btVector3 angles = random_vector(-SIMD_PI, SIMD_PI);
    return btTransform(btQuaternion(angles.x(), angles.y(), angles.z()),
                       random_vector(-reach, reach));
  }

 private:
  std::mt19937 random_{7};
};

}  // namespace crane::bullet
