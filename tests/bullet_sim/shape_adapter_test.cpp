// The judge of every conversion is Bullet's own distance query. Runs in float32 and in float64.
#include <BulletCollision/CollisionShapes/btConvexPointCloudShape.h>
#include <BulletCollision/CollisionShapes/btHeightfieldTerrainShape.h>
#include <BulletCollision/CollisionShapes/btSdfCollisionShape.h>
#include <BulletCollision/Gimpact/btGImpactShape.h>
#include <gmock/gmock.h>

#include <array>
#include <cmath>

#include "crane_planner_bullet.hpp"
#include "distance_judge.hpp"

namespace crane::bullet {
namespace {

using testing::FieldsAre;
using testing::HasSubstr;
using Shapes = std::initializer_list<btCollisionShape *>;

// Obstacles point into their conversion, and two mirrors cannot own the same ones.
template <typename Source>
constexpr bool kGivesObstacles = requires {
  std::declval<Source>().obstacles();
};
static_assert(kGivesObstacles<Conversion &> && !kGivesObstacles<Conversion>);
static_assert(std::is_move_constructible_v<WorldMirror> &&
              !std::is_copy_constructible_v<WorldMirror>);

class ShapeAdapter : public testing::Test, public RandomPoses {
 protected:
  // Over random poses and scalings, with y and with z up.
  void expect_matches_bullet(btCollisionShape &shape, double slack, bool rescale = true) {
    constexpr int kPoses = 40;
    int judged = 0;
    for (const uint32_t up_axis : {CRANE_UP_Z, CRANE_UP_Y}) {
      DistanceJudge judge(up_axis);
      for (int i = 0; i < kPoses; ++i) {
        if (rescale) shape.setLocalScaling(i == 0 ? btVector3(1, 1, 1) : random_vector(0.5, 2));
        btCollisionObject object;
        object.setCollisionShape(&shape);
        object.setWorldTransform(random_pose(2));
        const Conversion conversion = convert_object(object, up_axis);
        const auto ids = judge.planner().add_obstacles(conversion.obstacles());
        judged += static_cast<int>(judge.expect_same_gap(object, slack));
        for (const crane_obstacle_id id : ids) judge.planner().remove_obstacle(id);
      }
    }
    EXPECT_GT(judged, kPoses / 2) << shape.getName();
  }

  void add_random_triangles(btTriangleMesh &mesh) {
    for (int i = 0; i < 20; ++i) {
      const btVector3 corner = random_vector(-0.7F, 0.7F);
      mesh.addTriangle(corner, corner + random_vector(-0.4F, 0.4F),
                       corner + random_vector(-0.4F, 0.4F));
    }
  }
};

TEST_F(ShapeAdapter, SpheresCapsulesAndPlanesAreExact) {
  btSphereShape sphere(0.4F);
  btCapsuleShapeX along_x(0.2F, 1.1F);
  btCapsuleShape along_y(0.3F, 0.7F);
  btCapsuleShapeZ along_z(0.1F, 1.5F);
  btStaticPlaneShape slope({1, -2, 3}, -0.3F);
  slope.setMargin(0.1F);
  btStaticPlaneShape ceiling({0, 0, -1}, 0.2F);
  for (btCollisionShape *shape : Shapes{&sphere, &along_x, &along_y, &along_z, &slope, &ceiling}) {
    expect_matches_bullet(*shape, 0);
  }
}

TEST_F(ShapeAdapter, BoxesAndCylindersDifferOnlyAtTheEdgesThatTheMarginRounds) {
  const btVector3 half_size(0.5F, 0.7F, 0.9F);
  btBoxShape box(half_size);
  btCylinderShapeX along_x(half_size);
  btCylinderShape along_y(half_size);
  btCylinderShapeZ along_z(half_size);
  for (btCollisionShape *shape : Shapes{&box, &along_x, &along_y, &along_z}) {
    for (const float margin : {0.0F, 0.04F, 0.2F}) {
      shape->setMargin(margin);
      expect_matches_bullet(*shape, (std::sqrt(3.0) - 1) * margin);
    }
  }
  btBoxShape thinner_than_its_margin({0.05F, 0.5F, 0.5F});
  thinner_than_its_margin.setMargin(0.2F);
  expect_matches_bullet(thinner_than_its_margin, 0.5);
}

TEST_F(ShapeAdapter, ABoxKeepsItsCornersBecauseOtherBoxesHitThem) {
  btBoxShape box({1, 1, 1});
  box.setMargin(0.2F);
  btBoxShape small_box({0.02F, 0.02F, 0.02F});
  std::array<btCollisionObject, 2> objects;
  objects[0].setCollisionShape(&box);
  objects[0].getWorldTransform().setOrigin({1, 1, 1});
  objects[1].setCollisionShape(&small_box);
  BareWorld bullet;
  for (btCollisionObject &object : objects) bullet.world.addCollisionObject(&object);
  bullet.world.performDiscreteCollisionDetection();
  EXPECT_LT(bullet.dispatcher.getManifoldByIndexInternal(0)->getContactPoint(0).getDistance(), 0);

  DistanceJudge judge;
  const Conversion conversion = convert_object(objects[0], CRANE_UP_Z);
  judge.planner().add_obstacles(conversion.obstacles());
  EXPECT_GT(judge.gap_by_bullet(objects[0]), 0.03);
  EXPECT_TRUE(judge.is_blocked(0));
}

TEST_F(ShapeAdapter, HullsAreLargerThanTheirPointsByTheirMargin) {
  std::array<btVector3, 12> points;
  for (btVector3 &point : points) point = random_vector(-0.2F, 0.9F);
  btConvexHullShape hull(points[0].m_floats, points.size());
  btConvexPointCloudShape cloud(points.data(), points.size(), {1, 1, 1});
  btBU_Simplex1to4 tetrahedron(points[0], points[1], points[2], points[3]);
  btTriangleShape triangle(points[0], points[1], points[2]);
  btTriangleMesh triangles;
  add_random_triangles(triangles);
  btConvexTriangleMeshShape wrapped(&triangles);
  for (btCollisionShape *shape : Shapes{&hull, &cloud, &tetrahedron, &triangle, &wrapped}) {
    expect_matches_bullet(*shape, 0);
    EXPECT_FALSE(convert_shape(*shape, random_pose(), CRANE_UP_Z).converted.at(0).enclosed);
  }
}

TEST_F(ShapeAdapter, OtherConvexShapesAreEnclosedClosely) {
  btConeShapeX cone(0.4F, 1.2F);
  cone.setLocalScaling({2, 1, 1.5F});  // Only once, as its radius drifts with every uneven scaling.
  const std::array<btVector3, 2> centres{btVector3(0.5F, 0.1F, 0), btVector3(-0.3F, 0.4F, 0.2F)};
  const std::array<btScalar, 2> radii{0.2F, 0.4F};
  btMultiSphereShape spheres(centres.data(), radii.data(), 2);
  btCylinderShape cylinder({0.3F, 0.4F, 0.3F});
  btUniformScalingShape scaled(&cylinder, 1.7F);
  for (btCollisionShape *shape : Shapes{&cone, &spheres, &scaled}) {
    expect_matches_bullet(*shape, shape == &cone ? 0.002 : 0.2, shape != &cone);
    EXPECT_TRUE(convert_shape(*shape, random_pose(), CRANE_UP_Z).converted.at(0).enclosed);
  }
}

TEST_F(ShapeAdapter, MeshesAreGrownByTheMarginOfTheOutermostShape) {
  btTriangleMesh triangles;
  add_random_triangles(triangles);
  btBvhTriangleMeshShape mesh(&triangles, true);
  expect_matches_bullet(mesh, 0);
  mesh.setMargin(0.1F);
  expect_matches_bullet(mesh, 0);
  btScaledBvhTriangleMeshShape scaled(&mesh, {-1, 0.5F, 2});
  expect_matches_bullet(scaled, 0, false);
  scaled.setMargin(0.03F);
  expect_matches_bullet(scaled, 0);

  btGImpactMeshShape moving(&triangles);
  moving.setLocalScaling({0.5F, 1, 1.5F});
  moving.setMargin(0.05F);
  moving.updateBound();
  expect_matches_bullet(moving, 0, false);
}

TEST_F(ShapeAdapter, HeightFieldsKeepTheirAxisOffsetAndDiagonals) {
  std::array<float, 12> heights{};
  for (float &height : heights) height = static_cast<float>(random_vector(1, 2).x());
  for (int up = 0; up < 3; ++up) {
    btHeightfieldTerrainShape terrain(4, 3, heights.data(), btScalar(0.5), btScalar(2), up,
                                      up == 0);
    terrain.setUseDiamondSubdivision(up == 1);
    terrain.setMargin(btScalar(0.02) * up);
    expect_matches_bullet(terrain, 0);
    terrain.setLocalScaling({-1, -1, -1});
    EXPECT_EQ(
        convert_shape(terrain, random_pose(), CRANE_UP_Z).converted.at(0).obstacle.triangle_count,
        12U);
  }
}

TEST_F(ShapeAdapter, CompoundsRecurseWithTheirScaling) {
  btSphereShape sphere(0.3F);
  btCapsuleShape capsule(0.1F, 0.8F);
  btTriangleMesh triangles;
  add_random_triangles(triangles);
  btBvhTriangleMeshShape mesh(&triangles, true);
  btCompoundShape inner;
  inner.addChildShape(random_pose(), &sphere);
  inner.addChildShape(random_pose(), &capsule);
  btCompoundShape outer;
  outer.addChildShape(random_pose(), &inner);
  outer.addChildShape(random_pose(), &mesh);

  expect_matches_bullet(outer, 0);
  const Conversion conversion = convert_shape(outer, random_pose(), CRANE_UP_Z);
  ASSERT_EQ(conversion.converted.size(), 3U);
  EXPECT_EQ(conversion.converted[1].source.shape, &capsule);
}

TEST_F(ShapeAdapter, WhatCannotBeConvertedIsReported) {
  btConvexHullShape no_points;
  btSphereShape sphere(1);
  btCompoundShape compound(false);
  compound.addChildShape(btTransform::getIdentity(), &sphere);
  compound.addChildShape(btTransform::getIdentity(), &no_points);
  const Conversion conversion = convert_shape(compound, random_pose(), CRANE_UP_Z);
  EXPECT_EQ(conversion.converted.size(), 1U);
  EXPECT_EQ(conversion.rejected.at(0).source.shape, &no_points);
  EXPECT_THAT([&] { return conversion.obstacles(); },
              testing::ThrowsMessage<std::invalid_argument>(HasSubstr("gives no vertices")));

  const auto reason = [](const btCollisionShape &shape, const btTransform &pose) {
    return convert_shape(shape, pose, CRANE_UP_Z).rejected.at(0).reason;
  };
  EXPECT_THAT(reason(btSdfCollisionShape(), random_pose()), HasSubstr("gives no vertices"));
  EXPECT_THAT(reason(sphere, btTransform(btMatrix3x3::getIdentity().scaled({1, 2, 1}))),
              HasSubstr("no pure rotation"));
  EXPECT_THAT(reason(sphere, btTransform(btQuaternion::getIdentity(), {0, std::nanf(""), 0})),
              HasSubstr("not finite"));
  EXPECT_THAT(reason(btSphereShape(-1), random_pose()), HasSubstr("negative"));
  EXPECT_THAT(convert_object(btCollisionObject(), CRANE_UP_Z).rejected.at(0).reason,
              HasSubstr("no collision shape"));
  EXPECT_THAT([&] { return convert_shape(sphere, random_pose(), 2); },
              testing::ThrowsMessage<std::invalid_argument>(HasSubstr("up_axis is 2")));
}

// Two objects with one mesh, and a third that is in the probe's way but filtered out.
class Mirror : public ShapeAdapter {
 protected:
  Mirror() {
    add_random_triangles(triangles);
    mesh = std::make_unique<btBvhTriangleMeshShape>(&triangles, true);
    for (int i = 0; i < 3; ++i) {
      objects[i].setCollisionShape(i < 2 ? static_cast<btCollisionShape *>(mesh.get()) : &ball);
      objects[i].getWorldTransform().setOrigin(btVector3(i == 0 ? 3 : 0, i == 1 ? 30 : 0, 0));
      bullet.world.addCollisionObject(&objects[i]);
    }
  }

  WorldMirror mirror_world() {
    return {judge.planner().get(), bullet.world, CRANE_UP_Z,
            [&](const btCollisionObject &object) { return &object != &objects[2]; }};
  }

  btTriangleMesh triangles;
  std::unique_ptr<btBvhTriangleMeshShape> mesh;
  btSphereShape ball{0.5F};
  std::array<btCollisionObject, 3> objects;
  BareWorld bullet;
  DistanceJudge judge;
};

TEST_F(Mirror, FollowsWhatMovesChangesComesAndGoes) {
  WorldMirror mirror = mirror_world();
  EXPECT_TRUE(judge.expect_same_gap(objects[0], 0));
  EXPECT_FALSE(mirror.sync().any());
  const auto expect_followed = [&](int added, int moved, int reshaped, int removed) {
    EXPECT_THAT(mirror.sync(), FieldsAre(added, moved, reshaped, removed));
    EXPECT_TRUE(judge.expect_same_gap(objects[0], 0));
  };

  objects[0].setWorldTransform(btTransform(random_pose().getBasis(), {0, 0, -4}));
  expect_followed(0, 1, 0, 0);
  mesh->setLocalScaling({1.5F, 1, 2});
  expect_followed(0, 0, 2, 0);
  mirror.reread(*mesh);
  expect_followed(0, 0, 2, 0);

  btCompoundShape arm;
  arm.addChildShape(random_pose(), &ball);
  arm.addChildShape(random_pose(), mesh.get());
  objects[0].setCollisionShape(&arm);
  expect_followed(1, 0, 1, 0);
  arm.updateChildTransform(0, random_pose());
  expect_followed(0, 1, 0, 0);
  mirror.reread(arm);
  expect_followed(0, 0, 2, 0);
  EXPECT_THAT(mirror.source_of(3).value(), FieldsAre(&objects[0], mesh.get()));

  bullet.world.removeCollisionObject(&objects[0]);
  EXPECT_THAT(mirror.sync(), FieldsAre(0, 0, 0, 2));
  EXPECT_FALSE(judge.is_blocked(20));
  EXPECT_FALSE(mirror.source_of(3));
}

TEST_F(Mirror, LeavesThePlannerAloneWhileAShapeIsBroken) {
  WorldMirror mirror = mirror_world();
  btSphereShape broken(-1);
  objects[0].setCollisionShape(&ball);
  objects[0].setWorldTransform(btTransform::getIdentity());
  objects[1].setCollisionShape(&broken);
  EXPECT_THROW(mirror.sync(), std::invalid_argument);
  EXPECT_FALSE(judge.is_blocked(0));
  objects[1].setCollisionShape(&ball);
  mirror.sync();
  EXPECT_TRUE(judge.is_blocked(0));
}

TEST_F(Mirror, SharesOneCopyOfAMeshAmongItsObjects) {
  const Conversion conversion = convert_world(bullet.world, CRANE_UP_Z);
  ASSERT_EQ(conversion.converted.size(), 3U);
  EXPECT_EQ(conversion.converted[0].obstacle.vertices, conversion.converted[1].obstacle.vertices);
}

}  // namespace
}  // namespace crane::bullet
