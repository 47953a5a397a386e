#include "bullet_sim/site.hpp"

#include <array>

#include "bullet_sim/adapter/vectors.hpp"
#include "bullet_sim/obstacle_surface.hpp"
#include "distance_judge.hpp"

namespace crane::bullet {
namespace {

TEST(Site, BuildsEveryShapeAsThePlannerUnderstandsIt) {
  RandomPoses random;
  ObstacleArrays arrays;
  for (uint32_t i = 0; i < 24; ++i) {
    const btVector3 point = random.random_vector(-0.5, 0.5);
    arrays.triangles.push_back(arrays.add_vertex({point.x(), point.y(), point.z()}));
    arrays.heights.push_back(point.x());
    arrays.voxels.push_back(point.y() > 0 ? 1 : 0);
  }
  auto obstacle = make<crane_obstacle>();
  arrays.attach_to(obstacle);
  store({0.1, 0.2, 0.4}, obstacle.size);
  obstacle.height = 0.8;
  std::ranges::copy(std::array{4U, 3U, 2U}, obstacle.grid);

  for (obstacle.shape = CRANE_SHAPE_BOX; obstacle.shape <= CRANE_SHAPE_VOXELS; ++obstacle.shape) {
    int judged = 0;
    for (int trial = 0; trial < 40; ++trial) {
      const btTransform pose = random.random_pose(1.5);
      store(pose.getOrigin(), obstacle.center);
      for (int i = 0; i < 4; ++i) obstacle.rotation[i] = pose.getRotation()[i];
      obstacle.radius = 0.1 * (trial % 3);
      Site site;
      site.add(obstacle);
      DistanceJudge judge;
      judge.planner().add_obstacle(obstacle);
      judged +=
          static_cast<int>(judge.expect_same_gap(*site.world().getCollisionObjectArray()[0], 0));
    }
    EXPECT_GT(judged, 10);
  }
}

}  // namespace
}  // namespace crane::bullet
