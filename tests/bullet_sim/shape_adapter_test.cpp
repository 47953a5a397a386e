// The judge of every conversion is Bullet itself: its support function and its distance query.
#include "bullet_sim/shape_adapter.hpp"

#include <BulletCollision/CollisionShapes/btHeightfieldTerrainShape.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <random>

#include "bullet_sim/proximity.hpp"
#include "bullet_sim/site.hpp"
#include "bullet_sim/vectors.hpp"
#include "crane_planner.hpp"

namespace crane::bullet {
namespace {

using testing::HasSubstr;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kQueryTolerance = 1e-5;  // m; GJK stops about here on curved shapes
constexpr int kPoses = 20;
constexpr int kProbes = 100;

btTransform pose_of(const crane_obstacle &obstacle) {
  const btQuaternion rotation(obstacle.rotation[0], obstacle.rotation[1], obstacle.rotation[2],
                              obstacle.rotation[3]);
  return btTransform(rotation, to_vector(obstacle.center));
}

// From the header's definition of each shape; not positive inside.
double distance_to(const crane_obstacle &obstacle, const btVector3 &point) {
  const btVector3 local = pose_of(obstacle).invXform(point);
  if (obstacle.shape == CRANE_SHAPE_CYLINDER) {
    return std::hypot(std::max(std::hypot(local.x(), local.y()) - obstacle.radius, 0.0),
                      std::max(std::abs(local.z()) - obstacle.height / 2, 0.0));
  }
  btVector3 outside = local.absolute() - to_vector(obstacle.size) / 2;
  outside.setMax({0, 0, 0});
  return outside.length() - obstacle.radius;
}

double distance_to(const std::vector<crane_obstacle> &obstacles, const btVector3 &point) {
  double least = kInfinity;
  for (const crane_obstacle &obstacle : obstacles) {
    least = std::min(least, distance_to(obstacle, point));
  }
  return least;
}

// One shape in a Bullet world.
class Placed {
 public:
  Placed(btCollisionShape &shape, const btTransform &pose) {
    object_.setCollisionShape(&shape);
    object_.setWorldTransform(pose);
    site_.world().addCollisionObject(&object_);
  }

  [[nodiscard]] double distance_from(const btVector3 &point) {
    auto config = make<crane_config>();
    config.payload_radius = 0.01;
    const Proximity proximity(config, site_.world());
    for (const Gap &gap : proximity.gaps_within(100, {point + btVector3(0, 0, 1), point})) {
      if (gap.part == Part::kPayload) return gap.distance + config.payload_radius;
    }
    return kInfinity;
  }

  [[nodiscard]] bool collides_with(btCollisionShape &shape, const btTransform &pose) {
    btCollisionObject other;
    other.setCollisionShape(&shape);
    other.setWorldTransform(pose);
    btCollisionWorld &world = site_.world();
    world.addCollisionObject(&other);
    world.performDiscreteCollisionDetection();
    btDispatcher &dispatcher = *world.getDispatcher();
    const bool touching =
        dispatcher.getNumManifolds() > 0 &&
        dispatcher.getManifoldByIndexInternal(0)->getNumContacts() > 0 &&
        dispatcher.getManifoldByIndexInternal(0)->getContactPoint(0).getDistance() < 0;
    world.removeCollisionObject(&other);
    return touching;
  }

 private:
  btCollisionObject object_;
  Site site_;
};

class ShapeAdapter : public testing::Test {
 protected:
  btVector3 random_vector(double lowest, double highest) {
    std::uniform_real_distribution<double> uniform(lowest, highest);
    return {uniform(random_), uniform(random_), uniform(random_)};
  }

  btTransform random_pose() {
    const btVector3 angles = random_vector(-SIMD_PI, SIMD_PI);
    return btTransform(btQuaternion(angles.x(), angles.y(), angles.z()), random_vector(-1, 1));
  }

  // Over random poses and scalings, the obstacles are never farther from a point than Bullet says
  // the shape is, and nearer by at most `slack`.
  void expect_matches_bullet(btCollisionShape &shape, double slack) {
    int outside = 0;
    for (int i = 0; i < kPoses; ++i) {
      shape.setLocalScaling(i == 0 ? btVector3(1, 1, 1) : random_vector(0.5, 2));
      const btTransform pose = random_pose();
      const std::vector<crane_obstacle> obstacles = convert_shape(shape, pose).obstacles();
      Placed placed(shape, pose);
      for (int j = 0; j < kProbes; ++j) {
        const btVector3 point = pose * random_vector(-3, 3);
        const double by_bullet = std::max(placed.distance_from(point), 0.0);
        const double by_obstacles = std::max(distance_to(obstacles, point), 0.0);
        ASSERT_LE(by_obstacles, by_bullet + kQueryTolerance) << shape.getName();
        ASSERT_GE(by_obstacles, by_bullet - slack - kQueryTolerance) << shape.getName();
        outside += static_cast<int>(by_obstacles > 0);
      }
    }
    EXPECT_GT(outside, kPoses * kProbes / 2) << shape.getName();
  }

  // The obstacle holds every support point and, along the shape's own axes, no more than that.
  void expect_tight_enclosure(btConvexShape &shape) {
    expect_matches_bullet(shape, kInfinity);
    const btTransform pose = random_pose();
    const Conversion conversion = convert_shape(shape, pose);
    ASSERT_EQ(conversion.converted.size(), 1U);
    EXPECT_TRUE(conversion.converted[0].enclosed);
    const crane_obstacle &box = conversion.converted[0].obstacle;
    for (int i = 0; i < kProbes; ++i) {
      const btVector3 direction = random_vector(-1, 1).normalized();
      EXPECT_LE(distance_to(box, pose * shape.localGetSupportingVertex(direction)), 1e-12);
    }
    for (int axis = 0; axis < 3; ++axis) {
      const btVector3 &direction = btMatrix3x3::getIdentity()[axis];
      const btVector3 across =
          shape.localGetSupportingVertex(direction) - shape.localGetSupportingVertex(-direction);
      EXPECT_NEAR(box.size[axis] + 2 * box.radius, across[axis], 1e-12) << shape.getName();
    }
  }

 private:
  std::mt19937 random_{7};
};

TEST_F(ShapeAdapter, SpheresAndCapsulesAreExact) {
  btSphereShape sphere(0.4);
  btCapsuleShapeX along_x(0.2, 1.1);
  btCapsuleShape along_y(0.3, 0.7);
  btCapsuleShapeZ along_z(0.1, 1.5);
  for (btConvexShape *shape :
       std::array<btConvexShape *, 4>{&sphere, &along_x, &along_y, &along_z}) {
    expect_matches_bullet(*shape, 0);
    EXPECT_FALSE(convert_shape(*shape, random_pose()).converted.at(0).enclosed);
  }
}

TEST_F(ShapeAdapter, BoxesAndCylindersDifferOnlyAtTheEdgesThatTheMarginRounds) {
  const btVector3 half_size(0.5, 0.7, 0.9);
  btBoxShape box(half_size);
  btCylinderShapeX along_x(half_size);
  btCylinderShape along_y(half_size);
  btCylinderShapeZ along_z(half_size);
  for (btConvexShape *shape : std::array<btConvexShape *, 4>{&box, &along_x, &along_y, &along_z}) {
    for (const double margin : {0.0, 0.04, 0.2}) {
      shape->setMargin(margin);
      expect_matches_bullet(*shape, (std::sqrt(3.0) - 1) * margin);
    }
  }
}

TEST_F(ShapeAdapter, ABoxKeepsItsCornersBecauseOtherBoxesHitThem) {
  btBoxShape box({1, 1, 1});
  box.setMargin(0.2);
  Placed placed(box, btTransform::getIdentity());
  const btVector3 in_corner(0.99, 0.99, 0.99);
  btBoxShape small_box({0.02, 0.02, 0.02});

  EXPECT_GT(placed.distance_from(in_corner), 0.1);
  EXPECT_TRUE(placed.collides_with(small_box, btTransform(btQuaternion::getIdentity(), in_corner)));
  EXPECT_LE(distance_to(convert_shape(box, btTransform::getIdentity()).obstacles(), in_corner), 0);
}

TEST_F(ShapeAdapter, AMarginLargerThanTheBoxIsStillEnclosed) {
  btBoxShape box({0.05, 0.5, 0.5});
  box.setMargin(0.2);
  expect_matches_bullet(box, kInfinity);
}

TEST_F(ShapeAdapter, AHullIsLargerThanItsPointsByItsMargin) {
  const auto hull = make_rounded_box({1, 0.6, 0.2}, 0.04);
  expect_matches_bullet(*hull, 0);
}

TEST_F(ShapeAdapter, OtherConvexShapesAreEnclosed) {
  btConvexHullShape hull;
  for (int i = 0; i < 12; ++i) hull.addPoint(random_vector(-0.2, 0.9));
  btConeShapeX cone(0.4, 1.2);
  const std::array<btVector3, 2> centres{btVector3(0.5, 0.1, 0), btVector3(-0.3, 0.4, 0.2)};
  const std::array<btScalar, 2> radii{0.2, 0.4};
  btMultiSphereShape spheres(centres.data(), radii.data(), 2);
  btCylinderShape cylinder({0.3, 0.4, 0.3});
  btUniformScalingShape scaled(&cylinder, 1.7);
  for (btConvexShape *shape : std::array<btConvexShape *, 4>{&hull, &cone, &spheres, &scaled}) {
    expect_tight_enclosure(*shape);
  }
}

TEST_F(ShapeAdapter, CompoundsRecurseWithTheirScaling) {
  btSphereShape sphere(0.3);
  btCapsuleShape capsule(0.1, 0.8);
  btBoxShape box({0.2, 0.3, 0.4});
  box.setMargin(0);
  btCompoundShape inner;
  inner.addChildShape(random_pose(), &sphere);
  inner.addChildShape(random_pose(), &capsule);
  btCompoundShape outer;
  outer.addChildShape(random_pose(), &inner);
  outer.addChildShape(random_pose(), &box);

  expect_matches_bullet(outer, 0);
  const Conversion conversion = convert_shape(outer, random_pose());
  ASSERT_EQ(conversion.converted.size(), 3U);
  EXPECT_EQ(conversion.converted[1].source.shape, &capsule);
}

TEST_F(ShapeAdapter, WhatCannotBeConvertedIsReported) {
  btTriangleMesh triangles;
  triangles.addTriangle({0, 0, 0}, {1, 0, 0}, {0, 1, 0});
  btBvhTriangleMeshShape mesh(&triangles, true);
  btStaticPlaneShape plane({0, 0, 1}, 0);
  const std::array<float, 4> heights{0, 1, 0, 1};
  btHeightfieldTerrainShape terrain(2, 2, heights.data(), 0.0, 1.0, 2, false);
  btSphereShape sphere(1);
  btCompoundShape compound;
  for (btCollisionShape *child :
       std::array<btCollisionShape *, 4>{&mesh, &sphere, &plane, &terrain}) {
    compound.addChildShape(btTransform::getIdentity(), child);
  }

  const Conversion conversion = convert_shape(compound, random_pose());
  EXPECT_EQ(conversion.converted.size(), 1U);
  ASSERT_EQ(conversion.rejected.size(), 3U);
  EXPECT_EQ(conversion.rejected[1].source.shape, &plane);
  EXPECT_THAT([&] { return conversion.obstacles(); }, testing::ThrowsMessage<std::invalid_argument>(
                                                          HasSubstr("STATICPLANE is not convex")));
}

TEST_F(ShapeAdapter, BrokenPosesAndObjectsAreReported) {
  const btSphereShape sphere(1);
  const btTransform stretched(btMatrix3x3::getIdentity().scaled({1, 2, 1}));
  EXPECT_THAT(convert_shape(sphere, stretched).rejected.at(0).reason,
              HasSubstr("no pure rotation"));
  const btTransform lost(btQuaternion::getIdentity(), {0, std::nan(""), 0});
  EXPECT_THAT(convert_shape(sphere, lost).rejected.at(0).reason, HasSubstr("not finite"));
  EXPECT_THAT(convert_shape(btSphereShape(-1), random_pose()).rejected.at(0).reason,
              HasSubstr("negative"));
  EXPECT_THAT(convert_object(btCollisionObject()).rejected.at(0).reason,
              HasSubstr("no collision shape"));
}

TEST_F(ShapeAdapter, ASitesObstaclesComeBackUnchangedExceptThoseFilteredOut) {
  std::vector<crane_obstacle> given(5, make<crane_obstacle>());
  for (crane_obstacle &obstacle : given) {
    const btTransform pose = random_pose();
    store(pose.getOrigin(), obstacle.center);
    for (int i = 0; i < 4; ++i) obstacle.rotation[i] = pose.getRotation()[i];
    obstacle.shape = CRANE_SHAPE_BOX;
    obstacle.radius = 0.3;
  }
  store({0.1, 0.2, 0.4}, given[0].size);
  store({0.1, 0.2, 0.4}, given[1].size);
  given[1].radius = 0;
  given[2].shape = CRANE_SHAPE_SPHERE;
  given[3].shape = CRANE_SHAPE_CYLINDER;
  given[3].height = 0.8;
  Site site(given);

  const Conversion conversion = convert_world(
      site.world(), [](const btCollisionObject &object) { return object.getUserIndex() != 4; });
  ASSERT_EQ(conversion.converted.size(), 4U);
  for (const ConvertedShape &shape : conversion.converted) {
    const crane_obstacle &original = given.at(shape.source.object->getUserIndex());
    for (int i = 0; i < kProbes; ++i) {
      const btVector3 point = random_vector(-2, 2);
      EXPECT_NEAR(distance_to(shape.obstacle, point), distance_to(original, point), 1e-12);
    }
  }
}

}  // namespace
}  // namespace crane::bullet
