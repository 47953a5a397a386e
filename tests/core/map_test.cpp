// The map of free space against the certifier, a search on a lattice, and closed forms.
#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <climits>
#include <deque>
#include <numbers>

#include "part_specimens.hpp"
#include "planner/first_routes.hpp"
#include "planner/map_routes.hpp"
#include "planner/planner.hpp"
#include "planner/route_pool.hpp"
#include "world/triangle_mesh.hpp"

namespace crane_core {
namespace {

constexpr double kLabGirth = 0.05 + kLabClearance;

Route result_of(Task<Route> task) {
  while (task.step()) continue;
  return *static_cast<Promise<Route> &>(task.promise()).result;
}

FreeSpace map_for(const Problem &problem) {
  FreeSpace map;
  map.catch_up(problem);
  return map;
}

Route shortest_route(const Problem &problem, const Vec3 &from, const Vec3 &to) {
  FreeSpace map = map_for(problem);
  return result_of(
      MapRoutes(problem, map, from, to, problem.machine().top_speed()).shortest(INT_MAX));
}

// Opens every tile.
std::vector<Box> free_cells_of(FreeSpace &map, const World &world) {
  while (true) {
    std::vector<Box> cells;
    std::vector<std::pair<FreeSpace::Id, Cell>> tiles;
    map.visit_near(map.region(), CellTree::kRoot, map.region(),
                   [&](FreeSpace::Id id, const Cell &cell, bool is_tile) {
                     if (is_tile) tiles.emplace_back(id, cell);
                     cells.push_back(box_of(cell));
                   });
    if (tiles.empty()) return cells;
    for (const auto &[id, cell] : tiles) map.open(world, id, cell);
  }
}

Convex turned(Convex solid, double yaw) {
  solid.axes = Eigen::AngleAxisd(yaw, Vec3::UnitZ()).toRotationMatrix();
  return solid;
}

Convex pillar_at(double x, double y, double half_length, double half_width, double height = 2) {
  return box_at({x, y, height / 2}, {half_length, half_width, height / 2});
}

// Each face is so many rows of two triangles.
Shape mesh_of(const Convex &box, uint32_t rows) {
  std::vector<Vec3> vertices;
  std::vector<TriangleMesh::Triangle> triangles;
  for (int face = 0; face < 6; ++face) {
    const int axis = face % 3;
    const int up = axis == 2 ? 1 : 2;
    for (uint32_t vertex = 0; vertex < 2 * (rows + 1); ++vertex) {
      Vec3 unit;
      unit[axis] = face < 3 ? -1 : 1;
      unit[3 - axis - up] = vertex % 2 == 0 ? -1 : 1;
      unit[up] = static_cast<double>(vertex - vertex % 2) / rows - 1;
      const auto last = static_cast<uint32_t>(vertices.size());
      vertices.emplace_back(box.center + box.axes * unit.cwiseProduct(box.half_size));
      if (vertex >= 2) triangles.push_back({last - 2, last - 1, last});
    }
  }
  return {{}, {}, std::make_shared<TriangleMesh>(std::move(vertices), std::move(triangles))};
}

// A perfect maze of square rooms, from a random depth-first walk.
std::vector<Convex> maze_walls(int rooms, double pitch, Random &random) {
  const auto index = [&](int x, int y) { return static_cast<size_t>(y) * rooms + x; };
  std::vector<std::array<bool, 2>> is_open(index(0, rooms));
  std::vector<bool> is_seen(is_open.size());
  is_seen[0] = true;
  for (std::vector<std::array<int, 2>> path = {{0, 0}}; !path.empty();) {
    const auto [x, y] = path.back();
    std::vector<std::array<int, 2>> next = {{x + 1, y}, {x - 1, y}, {x, y + 1}, {x, y - 1}};
    std::erase_if(next, [&](const auto &room) {
      return std::ranges::min(room) < 0 || std::ranges::max(room) == rooms ||
             is_seen[index(room[0], room[1])];
    });
    if (next.empty()) {
      path.pop_back();
      continue;
    }
    const auto [to_x, to_y] = path.emplace_back(next[random.below(next.size())]);
    is_seen[index(to_x, to_y)] = true;
    is_open[index(std::min(x, to_x), std::min(y, to_y))][to_x == x ? 1 : 0] = true;
  }
  std::vector<Convex> walls;
  for (int y = 0; y < rooms; ++y) {
    for (int x = 0; x < rooms; ++x) {
      if (!is_open[index(x, y)][0])
        walls.push_back(pillar_at((x + 1) * pitch, (y + 0.5) * pitch, 0.01, pitch / 2));
      if (!is_open[index(x, y)][1])
        walls.push_back(pillar_at((x + 0.5) * pitch, (y + 1) * pitch, pitch / 2, 0.01));
    }
  }
  return walls;
}

CraneSpec square_crane(double side) {
  CraneSpec crane = lab_crane();
  crane.drives[kBridge].highest = crane.drives[kTrolley].highest = side;
  return crane;
}

// A turned box, with a part on each member.
CraneSpec with_random_steel(CraneSpec crane, Random &random) {
  crane.payload = {2, random.inside({Vec3::Zero(), {0.2, 0.05, 0.05}}), 0.01, random.between(0, 3)};
  const auto solid_in = [&](const Box &places) {
    return random_solid(random, random.inside(places), 0.1);
  };
  return with_parts(crane, {{"", Member::kBase, solid_in({Vec3::Zero(), {3, 1.2, 1.5}})},
                            {"", Member::kBridge, solid_in({{-0.3, 0, 0}, {0.3, 1.2, 1.5}})},
                            {"", Member::kTrolley, solid_in({{0.15, -0.3, 1}, {0.3, 0.3, 1.5}})}});
}

void expect_only_free_places(CraneSpec (*equip)(CraneSpec, Random &), int trials,
                             double least_share) {
  Random random(1);
  int free_places = 0;
  int held_places = 0;
  for (int trial = 0; trial < trials; ++trial) {
    CraneSpec crane = trial % 3 == 0 ? in_random_air(lab_crane(), random, 0.02) : lab_crane();
    if (trial % 2 == 0) crane.payload = {2, random.inside({Vec3::Zero(), Vec3::Constant(0.1)}), 0};
    crane = equip(crane, random);
    std::vector<Shape> shapes;
    for (int i = 0; i < 6; ++i) {
      const Vec3 center = random.inside({Vec3::Zero(), {3, 1.2, 1.6}});
      Convex solid = random_solid(random, center, 0.25);
      if (random.chance(0.3)) solid = turned(solid, random.between(0, 3));
      shapes.push_back(i % 3 == 0 ? mesh_of(solid, 1 + i * i) : Shape{solid});
    }
    const Problem problem(gantry(crane), world_of_shapes(shapes), {kLabClearance}, {}, {});
    FreeSpace map = map_for(problem);
    const std::vector<Box> cells = free_cells_of(map, problem.world());
    for (const Box &cell : cells) {
      const Vec3 corner = cell.clamp(cell.low + 1e3 * random_direction(random));
      ASSERT_TRUE(
          is_line_free(problem, problem.machine().nearest_rest(corner), random.inside(cell)))
          << "trial " << trial;
    }
    for (int i = 0; i < 100; ++i) {
      const Vec3 place = random.inside(map.survey().region);
      if (!is_line_free(problem, place, place)) continue;
      ++free_places;
      held_places +=
          std::ranges::any_of(cells, [&](const Box &cell) { return cell.clamp(place) == place; });
    }
  }
  EXPECT_GT(held_places, least_share * free_places);
}

TEST(FreeSpace, HoldsOnlyFreePlacesAndMostOfThem) {
  expect_only_free_places([](CraneSpec crane, Random &) { return crane; }, 12, 0.95);
}

TEST(FreeSpace, KnowsThePartsAndATurnedLoad) { expect_only_free_places(with_random_steel, 4, 0.9); }

// Breadth first, on a lattice whose steps take each drive the same time.
double lattice_time(const Problem &problem, const Vec3 &from, const Vec3 &to, double tick) {
  using Index = Eigen::Array3i;
  const Box &workspace = problem.machine().workspace();
  const Eigen::Array3d step = tick * problem.machine().top_speed();
  const Index counts = (workspace.size().array() / step).cast<int>() + 1;
  const auto index_of = [&](const Vec3 &place) -> Index {
    return ((place - workspace.low).array() / step).round().cast<int>();
  };
  const auto place_of = [&](const Index &index) -> Vec3 {
    return workspace.low + (index.cast<double>() * step).matrix();
  };
  std::vector<bool> is_seen(counts.prod());
  for (std::deque<std::pair<Index, int>> queue = {{index_of(from), 0}}; !queue.empty();
       queue.pop_front()) {
    const auto [at, ticks] = queue.front();
    if ((at == index_of(to)).all()) return ticks * tick;
    for (int move = 0; move < 27; ++move) {
      const Index next = at + Index(move % 3, move / 3 % 3, move / 9) - 1;
      if ((next < 0).any() || (next >= counts).any()) continue;
      auto seen = is_seen[(next.z() * counts.y() + next.y()) * counts.x() + next.x()];
      if (seen) continue;
      seen = is_line_free(problem, place_of(at), place_of(next));
      if (seen) queue.emplace_back(next, ticks + 1);
    }
  }
  return kInfinity;
}

TEST(MapRoutes, AreAsQuickAsASearchOnALattice) {
  CraneSpec crane = square_crane(2);
  crane.drives[kHoist].max_speed = 0.15;
  crane.drives[kHoist].lowest = 1;
  crane.payload = {2, Vec3::Constant(0.06), 0};
  const Vec3 from(0.1, 0.08, 0.095);
  const Vec3 to(1.9, 1.92, 0.095);
  Random random(2);
  int detours = 0;
  for (int trial = 0; trial < 6; ++trial) {
    std::vector<Convex> walls;
    for (int i = 0; i < 10; ++i) {
      const Convex wall = pillar_at(random.between(0.5, 1.5), random.between(0.5, 1.5), 0.35, 0.02,
                                    random.between(0.1, 0.7));
      walls.push_back(
          turned(wall, trial % 2 == 0 ? i * std::numbers::pi / 2 : random.between(0, 3)));
    }
    const Problem problem = open_problem(crane, walls, 0);
    const RouteShaper shaper(problem);
    Route route = shortest_route(problem, from, to);
    ASSERT_FALSE(route.empty());
    EXPECT_TRUE(shaper.is_free(route));
    // The map keeps wide of slanted walls.
    shaper.shortcut(route, random, 200);
    const double reference = lattice_time(problem, from, to, 0.1);
    EXPECT_LT(shaper.time(route), 1.02 * reference) << "trial " << trial;
    if (reference > 1.1 * shaper.time(from, to)) ++detours;
  }
  EXPECT_GE(detours, 3);
}

TEST(MapRoutes, GoOverAWallOrRoundItAsTheHoistAllows) {
  const Vec3 from(1, 0.1, 0.1);
  const Vec3 to(2, 0.1, 0.1);
  for (const double hoist_speed : {0.3, 0.05}) {
    CraneSpec crane = lab_crane();
    crane.payload = {2, Vec3::Constant(0.05), 0};
    crane.drives[kHoist].max_speed = hoist_speed;
    const Problem problem = open_problem(crane, {pillar_at(1.5, 0, 0.05, 1, 0.5)}, 0);
    const double across = 0.2 / 0.5;
    const double over = 2 * 0.45 / hoist_speed + across;
    const double round = 2 * 0.95 / 0.4 + across;
    EXPECT_NEAR(RouteShaper(problem).time(shortest_route(problem, from, to)), std::min(over, round),
                0.01);
  }
}

TEST(MapRoutes, GiveEachSideOfAPillarOnceAndTheNearerFirst) {
  CraneSpec crane = lab_crane();
  crane.payload = {2, Vec3::Constant(0.05), 0};
  const Problem problem = open_problem(crane, {pillar_at(1.5, 0.65, 0.05, 0.35)}, 0);
  const RouteShaper shaper(problem);
  FreeSpace map = map_for(problem);
  MapRoutes routes(problem, map, {1.3, 0.6, 0.3}, {1.7, 0.6, 0.3}, top_speed_of(crane));
  const double across = 0.2 / 0.5;
  EXPECT_NEAR(shaper.time(result_of(routes.shortest(INT_MAX))), 2 * 0.35 / 0.4 + across, 0.01);
  EXPECT_NEAR(shaper.time(result_of(routes.another(1, 100))), 2 * 0.45 / 0.4 + across, 0.01);
  EXPECT_TRUE(result_of(routes.another(1, 100)).empty());
  EXPECT_TRUE(routes.has_no_more());
}

TEST(MapRoutes, PassANarrowDoorAtAnyAngleInBoxesAndMeshes) {
  for (int degrees = 0; degrees < 50; degrees += 7) {
    for (const uint32_t rows : {0U, 1U, 6U}) {
      const double yaw = degrees * std::numbers::pi / 180;
      const Vec3 along(-std::sin(yaw), std::cos(yaw), 0);
      std::vector<Shape> shapes;
      for (const double side : {-1, 1}) {
        Convex wall = turned(pillar_at(1.5, 0.4, 0.03, 1), yaw);
        wall.center += side * (1 + 1.12 * kLabGirth) * along;
        shapes.push_back(rows > 0 ? mesh_of(wall, rows) : Shape{wall});
      }
      const Problem problem(gantry(lab_crane()), world_of_shapes(shapes), {kLabClearance}, {}, {});
      const Route route = shortest_route(problem, {0.2, 1, 0.3}, {2.8, 1, 0.3});
      ASSERT_FALSE(route.empty()) << degrees << " degrees, " << rows << " rows";
      EXPECT_TRUE(RouteShaper(problem).is_free(route));
    }
  }
}

TEST(MapRoutes, LeadUnderARoofWhoseSlitOnlyTheRopeFits) {
  for (const double slit : {0.06, 0.03}) {
    std::vector<Convex> roof;
    for (const double side : {-1, 1})
      roof.push_back(box_at({1.5, 0.8 + side * (1 + slit / 2), 1}, {0.2, 1, 0.4}));
    const Problem problem = open_problem(lab_crane(), roof);
    const Route route = shortest_route(problem, {0.2, 0.2, 1}, {2.8, 0.2, 1});
    ASSERT_EQ(route.empty(), slit < 2 * kLabClearance);
    EXPECT_TRUE(RouteShaper(problem).is_free(route));
  }
}

TEST(MapRoutes, KeepOffAPlaneThatFacesAnAxisButForRounding) {
  Convex side;
  side.core = Convex::Core::kHalfSpace;
  side.center = {0, 0.3, 0};
  side.axes = Eigen::AngleAxisd(-std::numbers::pi / 2, Vec3::UnitX()).toRotationMatrix();
  const Problem problem = open_problem(lab_crane(), {side, pillar_at(1.5, 0.6, 0.05, 0.3)});
  const Route route = shortest_route(problem, {1, 0.4, 0.3}, {2, 0.4, 0.3});
  ASSERT_FALSE(route.empty());
  EXPECT_TRUE(RouteShaper(problem).is_free(route));
}

TEST(MapRoutes, FollowALongSlantedCorridorWithLittleToSpare) {
  for (const double yaw : {0.17, 0.52, 0.79}) {
    const Vec3 middle(1.5, 1.5, 0.3);
    const Vec3 along(std::cos(yaw), std::sin(yaw), 0);
    std::vector<Convex> blocks;
    for (const double side : {-1, 1}) {
      blocks.push_back(turned(pillar_at(middle.x(), middle.y(), 0.6, 2), yaw));
      blocks.back().center += side * (2 + 1.07 * kLabGirth) * cross(Vec3::UnitZ(), along);
    }
    const Problem problem = open_problem(square_crane(3), blocks);
    EXPECT_FALSE(shortest_route(problem, middle - along, middle + along).empty()) << yaw;
  }
}

TEST(MapRoutes, LeaveASlotThatIsNarrowerThanTheClearance) {
  const std::vector<Convex> solids = {
      pillar_at(0.34, 0.6, 0.1, 0.3, 0.6), pillar_at(0.66, 0.6, 0.1, 0.3, 0.6),
      pillar_at(0.5, 0.44, 0.3, 0.1, 0.6), pillar_at(0.5, 0.76, 0.3, 0.1, 0.6)};
  const FlatState start = FlatState::at_rest({0.5, 0.6, 0.1});
  const Problem problem(gantry(lab_crane()), world_of(solids), {kLabClearance},
                        {start, lab_target()});
  const Route route = shortest_route(problem, start.position(), lab_target().position());
  ASSERT_FALSE(route.empty());
  EXPECT_TRUE(RouteShaper(problem).is_free(route));
}

bool is_same_box(const Box &a, const Box &b) { return a.low == b.low && a.high == b.high; }

TEST(FreeSpace, IsRepairedNearAnEditToWhatItWouldBeAnew) {
  Random random(3);
  std::vector<Convex> walls = maze_walls(20, 0.4, random);
  const auto world = world_of(walls);
  for (Convex &wall : walls) wall.radius = 0.001;
  const auto thicker_world = world_of(walls);
  const Problem problem(gantry(square_crane(8)), world, {kLabClearance}, {}, {});
  FreeSpace map = map_for(problem);
  std::vector<Box> cells = free_cells_of(map, *world);
  for (int edit = 0; edit < 6; ++edit) {
    const ObstacleId id = 1 + 37 * edit;
    map.note_edit(world->find(id)->bounds);
    if (edit % 3 == 0) {
      world->remove(id);
    } else {
      world->move(id, random.inside({{0, 0, 1}, {8, 8, 1}}), turned({}, edit).axes);
      map.note_edit(world->find(id)->bounds);
    }
    world->index();
    map.catch_up(problem);
    // Made from another world, only the cells that were kept come out as they were.
    FreeSpace copy = map;
    const auto was_there = [&](const Box &cell) {
      return std::ranges::any_of(cells, [&](const Box &old) { return is_same_box(old, cell); });
    };
    EXPECT_GT(std::ranges::count_if(free_cells_of(copy, *thicker_world), was_there),
              cells.size() * 2 / 3);

    FreeSpace anew = map_for(problem);
    cells = free_cells_of(map, *world);
    ASSERT_TRUE(std::ranges::equal(cells, free_cells_of(anew, *world), is_same_box));
  }
}

TEST(RoutePool, OffersTheWayOverAWallIfTheRailsNeverReachTheirSpeed) {
  CraneSpec crane = square_crane(6);
  crane.drives[kBridge].max_speed = crane.drives[kTrolley].max_speed = 5;
  crane.drives[kHoist].max_speed = 0.08;
  const Problem problem = open_problem(crane, {pillar_at(1.5, 0, 0.05, 5, 0.3)});
  FreeSpace map = map_for(problem);
  RoutePool pool(problem, &map, {0.3, 0.1, 0.1}, {2.7, 0.1, 0.1});
  Random random(6);
  for (int round = 0; round < 2; ++round) {
    for (Task<> finding = pool.find(kInfinity, 0, random); finding.step();) continue;
    const Route route = pool.take_promising(kInfinity).value_or(Route());
    ASSERT_FALSE(route.empty());
    const double farthest_y =
        std::ranges::max(route, {}, [](const Vec3 &each) { return each.y(); }).y();
    EXPECT_EQ(farthest_y > 5, round == 0);
  }
}

// A thousand spheres are slow to map, and easy to pass.
TEST(FirstRoutes, NeedNotWaitForAMapThatIsSlowToMake) {
  Random random(5);
  std::vector<Convex> spheres(1000);
  for (Convex &sphere : spheres)
    sphere =
        box_at(random.inside({{1, 1, 0}, {19, 19, 0.7}}), Vec3::Zero(), random.between(0.1, 0.3));
  const Problem problem = open_problem(square_crane(20), spheres);
  const Vec3 from(0.2, 0.2, 0.3);
  const Vec3 to(19.8, 19.8, 0.3);
  FreeSpace map = map_for(problem);
  int mapping_steps = 1;
  for (Task<Route> search = any_route(problem, &map, from, to); search.step();) ++mapping_steps;
  map.forget_searches();
  Obstruction why;
  FirstRoutes routes(problem, &map, from, to, random, why);
  int steps = 1;
  while (routes.step() && routes.take().empty()) ++steps;
  EXPECT_LT(steps, mapping_steps / 2);
}

class MazeOfRooms : public testing::Test {
 protected:
  static constexpr int kRooms = 14;
  static constexpr double kPitch = 0.4;

  std::unique_ptr<Planner> planner_with(const std::vector<Convex> &solids) const {
    auto planner = std::make_unique<Planner>(machine_, PlannerSettings{.rules = {kLabClearance}});
    for (const Convex &solid : solids) add(*planner, solid);
    return planner;
  }
  static void add(Planner &planner, const Convex &solid) {
    const Shape shape{solid};
    planner.change_world(0, [&](World &world) {
      return world.find(world.add({&shape, 1}))->bounds;
    });
  }
  static Plan first_plan(Planner &planner, uint64_t iterations) {
    Request request;
    request.start = FlatState::at_rest({0.2, 0.2, 0.3});
    request.target = FlatState::at_rest({kRooms * kPitch - 0.2, kRooms * kPitch - 0.2, 0.3});
    request.fresh = request.first_plan = true;
    request.budget.iterations = iterations;
    planner.begin(request);
    planner.step({});
    planner.finish();
    return planner.best_plan();
  }

  Random random_{4};
  std::shared_ptr<const Machine> machine_ = gantry(square_crane(kRooms * kPitch));
  std::vector<Convex> walls_ = maze_walls(kRooms, kPitch, random_);
};

TEST_F(MazeOfRooms, AKeptMapGivesTheSameBitsAndStepsAsANewOne) {
  const auto used = planner_with(walls_);
  ASSERT_TRUE(first_plan(*used, 40).exists());
  walls_.push_back(turned(pillar_at(3.2, 3.2, 0.04, 0.04), 0.5));
  add(*used, walls_.back());
  const auto fresh = planner_with(walls_);
  const Plan plan = first_plan(*fresh, 40);
  ASSERT_TRUE(plan.exists());
  EXPECT_TRUE(std::ranges::equal(plan.motion.pieces(), first_plan(*used, 40).motion.pieces()));
  EXPECT_EQ(used->statistics().iterations, fresh->statistics().iterations);
}

TEST_F(MazeOfRooms, OneBlockedRoomOnTheOnlyWayIsSoonProvenToCutItOff) {
  const auto planner = planner_with(walls_);
  const Trajectory way = first_plan(*planner, 40).motion;
  const Vec3 room = kPitch * ((way.position(way.duration() / 2) / kPitch).array().floor() + 0.5);
  add(*planner, pillar_at(room.x(), room.y(), kPitch / 2, kPitch / 2));
  EXPECT_FALSE(first_plan(*planner, 150).exists());
  EXPECT_TRUE(planner->statistics().is_exhausted);
  EXPECT_EQ(planner->obstruction().kind, Obstruction::Kind::kCutOff);
}

}  // namespace
}  // namespace crane_core
