// Meshes, height fields, voxels, hulls and half-spaces, against closed forms and brute force.
#include <gtest/gtest.h>

#include <memory>
#include <set>
#include <vector>

#include "allocation_count.hpp"
#include "box_descriptions.hpp"
#include "brute_force.hpp"
#include "certification/clearance_proof.hpp"
#include "certification/screen.hpp"
#include "specimens.hpp"
#include "world/height_field.hpp"
#include "world/triangle_mesh.hpp"
#include "world/voxel_grid.hpp"

namespace crane_core {
namespace {

Convex random_box(Random &random, const Vec3 &center, double size) {
  Convex box = random_solid(random, center, size);
  box.core = Convex::Core::kBox;
  box.half_size = size * random.inside({Vec3::Constant(0.1), Vec3::Ones()});
  return box;
}

// A crane among shapes.
struct Site {
  std::shared_ptr<World> world;
  Problem problem;

  Site(const CraneSpec &crane, const std::vector<Shape> &shapes, double clearance,
       const Vec3 &start = Vec3::Constant(99))
      : world(world_of_shapes(shapes)),
        problem(gantry(crane), world, {clearance}, {FlatState::at_rest(start), std::nullopt}) {}

  ClearanceRule rule() const { return problem.clearance_rule(); }
};

double true_gap(const CraneSpec &crane, const Convex &solid, const Piece &piece) {
  return std::min(least_payload_gap(crane, solid, piece), least_rope_gap(crane, solid, piece));
}

class BoxDescribedAs : public testing::TestWithParam<Kind> {};
INSTANTIATE_TEST_SUITE_P(Shapes, BoxDescribedAs,
                         testing::Values(Kind::kMesh, Kind::kHeightField, Kind::kVoxels,
                                         Kind::kHull));

TEST_P(BoxDescribedAs, IsClearedByExactlyTheTrueGap) {
  Random random(1);
  const CraneSpec crane = unlimited_crane();
  int hits = 0;
  constexpr int kTrials = 150;
  for (int trial = 0; trial < kTrials; ++trial) {
    const Piece piece = random_piece(random);
    const Convex box = random_box(random, random.inside(unit_box().grown(0.3)), 0.3);
    const Shape shape = box_as(GetParam(), box);
    const double gap = true_gap(crane, box, piece);
    if (gap < 1e-4) {
      ++hits;
      EXPECT_TRUE(find_hit(Site(crane, {shape}, 2e-4).rule(), piece, false));
      continue;
    }
    const Site roomy(crane, {shape}, gap - 1e-5);
    EXPECT_FALSE(find_hit(roomy.rule(), piece, trial % 2 == 0));
    EXPECT_TRUE(samples_clear(roomy.rule(), piece));
    EXPECT_TRUE(find_hit(Site(crane, {shape}, gap + 1e-5).rule(), piece, trial % 2 == 0));
  }
  EXPECT_GT(hits, kTrials / 10);
  EXPECT_LT(hits, kTrials * 5 / 6);
}

TEST_P(BoxDescribedAs, IsFirstHitWhenTheGapCloses) {
  Random random(2);
  const CraneSpec crane = unlimited_crane();
  int judged = 0;
  for (int trial = 0; trial < 20; ++trial) {
    const Piece piece = random_piece(random);
    const Convex box = random_box(random, piece.end().position(), 0.1);
    const auto hit = find_hit(Site(crane, {box_as(GetParam(), box)}, 0.01).rule(), piece, true);
    ASSERT_TRUE(hit);
    if (hit->time == 0) continue;
    ++judged;
    EXPECT_NEAR(true_gap(crane, box, piece.part(0, hit->time)), 0.01, 1e-6) << trial;
  }
  EXPECT_GT(judged, 10);
}

// Every seam and diagonal of the box lies on the line.
TEST_P(BoxDescribedAs, StopsAPointLoadWithNoClearance) {
  CraneSpec crane = unlimited_crane();
  crane.payload.radius = 0;
  const Shape roof = box_as(GetParam(), box_at({0, 0, 2}, {1, 1, 0.25}));
  const Site site(crane, {roof}, 0);
  EXPECT_FALSE(is_line_clear(site.rule(), Vec3::Zero(), Vec3::Zero()));
  const Piece through =
      Piece::between(FlatState::at_rest({-2, 0, 2}), FlatState::at_rest({2, 0, 2}), 9);
  EXPECT_TRUE(find_hit(site.rule(), through, false));
  EXPECT_TRUE(is_line_clear(site.rule(), {-2, 0, 2.25}, {2, 0, 2.25}));
}

TEST_P(BoxDescribedAs, LetsARestingLoadLiftOffButNotSlideAway) {
  Random random(3);
  CraneSpec crane = unlimited_crane();
  crane.payload = {2, {0.2, 0.1, 0.1}, 0};
  for (int trial = 0; trial < 20; ++trial) {
    const double tilt = trial == 0 ? 0 : random.between(0, 0.4);
    const double heading = random.between(0, 6);
    Convex ramp = box_at(Vec3::Zero(), {2, 2, 0.25});
    ramp.axes.col(0) = Vec3(-std::sin(heading), std::cos(heading), 0);
    ramp.axes.col(2) = Vec3(std::cos(heading), std::sin(heading), 0) * std::sin(tilt) +
                       Vec3::UnitZ() * std::cos(tilt);
    ramp.axes.col(1) = cross(ramp.axes.col(2), ramp.axes.col(0));
    const Vec3 normal = ramp.axes.col(2);
    const Vec3 rest = normal * (0.25 + normal.cwiseAbs().dot(crane.payload.half_size));

    const Site site(crane, {box_as(GetParam(), ramp)}, 0.05, rest);
    ASSERT_EQ(site.rule().easings.size(), 1U);
    EXPECT_NEAR(site.rule().easings[0].gap, 0, 1e-7);
    EXPECT_TRUE(is_line_clear(site.rule(), rest, rest + Vec3(0.2, 0.1, 1)));
    EXPECT_FALSE(is_line_clear(site.rule(), rest, rest + ramp.axes.col(0)));
    EXPECT_FALSE(is_line_clear(site.rule(), rest, rest - 1e-3 * normal));
  }
}

TEST_P(BoxDescribedAs, MovesAndIsQueriedWithoutAllocating) {
  Random random(4);
  Site site(unlimited_crane(), {box_as(GetParam(), box_at({9, 9, 0}, Vec3::Constant(0.2)))}, 0.01);
  const Piece piece = random_piece(random);
  EXPECT_FALSE(find_hit(site.rule(), piece, true));
  const size_t before = allocation_count();
  site.world->move(1, piece.position(1), random_box(random, Vec3::Zero(), 1).axes);
  EXPECT_EQ(allocation_count(), before);
  site.world->index();

  const size_t indexed = allocation_count();
  EXPECT_TRUE(find_hit(site.rule(), piece, true));
  EXPECT_FALSE(site.world->all_near(unit_box(), [](const ConvexPart &) { return false; }));
  EXPECT_EQ(allocation_count(), indexed);
}

TEST(Mesh, IsHollowSoTheCraneCanStandInOne) {
  const Site hall(unlimited_crane(), {{Convex{}, {}, box_mesh(Vec3::Constant(4), 3)}}, 0.1);
  EXPECT_TRUE(is_line_clear(hall.rule(), {-3, -3, -3}, {3, 3, 2}));
  EXPECT_FALSE(is_line_clear(hall.rule(), {-3, -3, -3}, {3.9, 3, 2}));
  // Under a lid that is lower than the rail, the rope has no way out.
  const Site crate(unlimited_crane(), {{Convex{}, {}, box_mesh(Vec3::Ones(), 3)}}, 0.1);
  EXPECT_FALSE(is_line_clear(crate.rule(), Vec3::Zero(), Vec3::Zero()));
}

TEST(Mesh, HandsOutEachNearTriangleOnceUnderItsNumber) {
  Random random(5);
  std::vector<Vec3> vertices;
  std::vector<TriangleMesh::Triangle> triangles;
  for (uint32_t i = 0; i < 900; i += 3) {
    const Vec3 middle = random.within(Vec3::Ones());
    for (int corner = 0; corner < 3; ++corner)
      vertices.emplace_back(middle + random.within(Vec3::Constant(0.2)));
    triangles.push_back({i, i + 1, i % 30 == 0 ? i : i + 2});
  }
  const Convex pose = random_box(random, Vec3::Ones(), 0.1);
  const Site site(lab_crane(), {{pose, {}, std::make_shared<TriangleMesh>(vertices, triangles)}},
                  0);
  std::set<uint32_t> near;
  site.world->all_near(unit_box(), [&](const ConvexPart &part) {
    const Vec3 corner = pose.center + pose.axes * vertices[3 * part.part];
    EXPECT_LT((part.solid.corners[0] - corner).norm(), 1e-12);
    EXPECT_TRUE(near.insert(part.part).second);
    return true;
  });
  for (uint32_t number = 0; number < triangles.size(); ++number) {
    Box bounds;
    for (const uint32_t i : triangles[number])
      bounds.include(Vec3(pose.center + pose.axes * vertices[i]));
    EXPECT_EQ(near.contains(number), bounds.grown(pose.radius).overlaps(unit_box())) << number;
  }
  EXPECT_GT(near.size(), 20U);
}

TEST(HeightField, FollowsItsHeightsAlongXFirstAndItsDiagonals) {
  CraneSpec crane = unlimited_crane();
  crane.payload.radius = 0;
  const std::vector<double> heights = {0, 1, -1, 0.5, 0, 2};
  const Site site(
      crane, {{Convex{}, {}, std::make_shared<HeightField>(heights, 3, Eigen::Vector2d(2, 1))}}, 0);
  for (const Vec3 &surface : {Vec3(-1, 0, 0), Vec3(-1, -0.5, 0.5), Vec3(1, 0, 1.5),
                              Vec3(-2, 0, 0.25), Vec3(1.5, -0.25, 0.25)}) {
    const Vec3 step(0, 0, 1e-3);
    EXPECT_TRUE(is_line_clear(site.rule(), surface + step, surface + step)) << surface.x();
    EXPECT_FALSE(is_line_clear(site.rule(), surface - step, surface - step)) << surface.x();
  }
  EXPECT_EQ(site.world->find(1)->bounds.low, Vec3(-2, -0.5, -1));
}

std::vector<Grid::Cell> cells_of(const Grid &grid) {
  std::vector<Grid::Cell> cells;
  const auto &[nx, ny, nz] = grid.counts;
  for (uint32_t i = 0; i < nx * ny * nz; ++i) cells.push_back({i % nx, i / nx % ny, i / nx / ny});
  return cells;
}

TEST(Voxels, HaveExactDistancesAndSafeBoundsBetweenThem) {
  Random random(6);
  for (const double share : {0.0, 0.003, 0.05, 0.7}) {
    const Grid grid{{19, 7, 5}, share == 0.05 ? Vec3(0.1, 0.23, 0.04) : Vec3::Constant(0.1)};
    std::vector<uint8_t> voxels;
    std::vector<Vec3> solid;
    for (const Grid::Cell &cell : cells_of(grid)) {
      voxels.push_back(static_cast<uint8_t>(random.chance(share)));
      if (voxels.back() != 0) solid.push_back(grid.center(cell));
    }
    const auto nearest = [&](const Vec3 &point, const Vec3 &half) {
      double least = kInfinity;
      for (const Vec3 &center : solid)
        least = std::min(least, distance_to(box_at(center, half), point));
      return least;
    };
    const DistanceField field(grid, voxels);
    for (const Grid::Cell &cell : cells_of(grid)) {
      EXPECT_FLOAT_EQ(field.between_centers(cell), nearest(grid.center(cell), Vec3::Zero()));
      const Vec3 point = random.within({1.2, 0.6, 0.4});
      EXPECT_LE(field.at(point).least, nearest(point, grid.cell_size / 2));
      EXPECT_GE(field.at(point).most, nearest(point, grid.cell_size / 2));
    }

    std::vector<uint8_t> covered(voxels.size());
    const std::vector<VoxelGrid::Block> blocks = *VoxelGrid::merge(grid, voxels);
    for (const VoxelGrid::Block &block : blocks) {
      const Box box{grid.low_corner(block.first), grid.low_corner(block.end)};
      for (const Grid::Cell &cell : cells_of(grid)) {
        covered[grid.index(cell)] +=
            static_cast<int>(box.overlaps({grid.center(cell), grid.center(cell)}));
      }
    }
    EXPECT_EQ(covered, voxels);
    EXPECT_EQ(VoxelGrid::merge(grid, voxels, 5).has_value(), blocks.size() <= 5);
  }
}

TEST(HalfSpace, IsClearedByExactlyTheTrueGap) {
  Random random(7);
  const CraneSpec crane = unlimited_crane();
  for (int trial = 0; trial < 30; ++trial) {
    Convex plane = random_box(random, Vec3::Zero(), 0.1);
    plane.center = plane.axes * Vec3(1e4, -1e4, -6);
    Convex slab = box_at(plane.center - 50 * plane.axes.col(2), {1e5, 1e5, 50}, plane.radius);
    slab.axes = plane.axes;
    plane.core = Convex::Core::kHalfSpace;
    const Piece piece = random_piece(random);
    const double gap = true_gap(crane, slab, piece);
    EXPECT_FALSE(find_hit(Site(crane, {{plane}}, gap - 1e-5).rule(), piece, false)) << trial;
    EXPECT_TRUE(find_hit(Site(crane, {{plane}}, gap + 1e-5).rule(), piece, false)) << trial;
  }
}

// The hierarchy, its corridors and its refits may skip only what a proof of its own would clear.
TEST(Clutter, GivesTheVerdictOfItsObstaclesOneByOne) {
  Random random(8);
  CraneSpec crane = unlimited_crane();
  crane.payload.half_size = {0.02, 0.01, 0.03};
  const Box space = unit_box().grown(Vec3(1.5, 1.5, 0.5));
  std::vector<Shape> shapes(80);
  for (Shape &shape : shapes) shape.solid = random_solid(random, random.inside(space), 0.04);
  Site all(crane, shapes, 0.01);
  int hits = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const size_t moved = random.below(shapes.size());
    shapes[moved].solid.center = random.inside(space);
    all.world->move(moved + 1, shapes[moved].solid.center, shapes[moved].solid.axes);
    all.world->index();

    const Piece piece = random_piece(random);
    const Vec3 from = random.inside(space);
    const Vec3 to = random.inside(space);
    double earliest = kInfinity;
    bool line_clear = true;
    for (const Shape &shape : shapes) {
      const auto hit = find_hit(Site(crane, {shape}, 0.01).rule(), piece, true);
      if (hit) earliest = std::min(earliest, hit->time);
      const std::array ends = {from, to};
      const std::array rope = {from, to, Vec3(from.x(), from.y(), 3), Vec3(to.x(), to.y(), 3)};
      const auto gap = [&](const Sweep &sweep) {
        return separate(shape.solid, sweep, Vec3::UnitZ(), kInfinity, -kInfinity, 1e-10).gap;
      };
      line_clear = line_clear && gap({rope}) > 0.01 && gap({ends, crane.payload.half_size}) > 0.06;
    }
    EXPECT_EQ(is_line_clear(all.rule(), from, to), line_clear) << trial;
    const auto hit = find_hit(all.rule(), piece, true);
    ASSERT_EQ(hit.has_value(), earliest < kInfinity) << trial;
    EXPECT_EQ(find_hit(all.rule(), piece, false).has_value(), hit.has_value());
    if (!hit) continue;
    ++hits;
    EXPECT_NEAR(hit->time, earliest, 1e-4) << trial;
  }
  EXPECT_GT(hits, 40);
  EXPECT_LT(hits, 190);
}

}  // namespace
}  // namespace crane_core
