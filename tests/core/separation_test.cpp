// Separating planes and the obstacle index, against brute force.
#include "world/separation.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "brute_force.hpp"
#include "specimens.hpp"

namespace crane_core {
namespace {

double widest_gap(const Convex &solid, const Sweep &sweep, const Vec3 &hint) {
  return separate(solid, sweep, hint, kInfinity, -kInfinity, 1e-10).gap;
}

// Overlapping shapes have no gap, whatever the depth. Returns whether they are apart.
bool expect_gap(double gap, double distance) {
  if (distance <= 0) {
    EXPECT_LE(gap, 1e-9);
    return false;
  }
  EXPECT_LE(gap, distance + 1e-12);
  EXPECT_GE(gap, distance - 1e-6);
  return true;
}

TEST(Separation, IsTheDistanceToATriangle) {
  Random random(1);
  int apart = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const Convex solid = random_solid(random, Vec3::Zero(), 1);
    std::array<Vec3, 4> corners;
    for (Vec3 &corner : corners) corner = random.within(Vec3::Constant(2));
    // Repeated and collinear points are what a load at rest and a straight leg give.
    if (trial % 3 == 0) corners[2] = corners[1];
    if (trial % 6 == 0) corners[0] = corners[1];
    corners[3] = (corners[0] + corners[1]) / 2;
    const auto fan = [&](double share) {
      return distance_to_segment(solid, corners[0], corners[1] + share * (corners[2] - corners[1]));
    };
    const double gap = widest_gap(solid, {corners}, random_direction(random));
    apart += static_cast<int>(expect_gap(gap, valley(fan, 0, 1)));
  }
  EXPECT_GT(apart, 300);
  EXPECT_LT(apart, 550);
}

TEST(Separation, IsTheDistanceToALevelBox) {
  Random random(2);
  for (int trial = 0; trial < 100; ++trial) {
    const Convex solid = random_solid(random, Vec3::Zero(), 1);
    const Vec3 center = random.within(Vec3::Constant(2));
    const Vec3 half = random.inside(unit_box());
    expect_gap(widest_gap(solid, {{&center, 1}, half}, random_direction(random)),
               distance_to_box(solid, center, half));
  }
}

TEST(Separation, FindsThePlaneUnderARestingLoad) {
  Random random(3);
  for (const double height : {0.0, 1e-9, 1e-6, -1e-8}) {
    for (int trial = 0; trial < 50; ++trial) {
      const Convex floor = box_at({0, 0, -1}, {500, 40, 1});
      Vec3 center = random.within({400, 30, 0});
      center.z() = 0.25 + height;
      const double gap =
          widest_gap(floor, {{&center, 1}, Vec3::Constant(0.25)}, random_direction(random));
      ASSERT_NEAR(gap, height, 2e-10) << trial;
    }
  }
}

TEST(World, FindsTheObstaclesThatAScanFinds) {
  Random random(4);
  std::vector<Convex> solids(300);
  for (Convex &solid : solids) solid = random_solid(random, random.within({9, 9, 9}), 1);
  World world = *world_of(solids);
  for (size_t i = 0; i < solids.size(); i += 3) {
    world.remove(i + 1);
    solids[i + 1] = random_solid(random, random.within({9, 9, 9}), 1);
    world.replace(i + 2, {solids[i + 1]});
  }
  world.index();

  size_t total = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Vec3 center = random.within({9, 9, 9});
    const Box box = Box{center, center}.grown(2);
    std::vector<int> visits(solids.size());
    world.all_near(box, [&](const ConvexPart &obstacle) { return ++visits[obstacle.id - 1] > 0; });
    for (size_t i = 0; i < solids.size(); ++i) {
      const bool present = i % 3 != 0;
      ASSERT_EQ(visits[i], present && solids[i].bounds().overlaps(box) ? 1 : 0);
      ASSERT_TRUE(!present || visits[i] == 1 || distance_to(solids[i], center) >= 2);
      total += visits[i];
    }
  }
  EXPECT_GT(total, 200U);
}

}  // namespace
}  // namespace crane_core
