// How triangles, voxels and height-field cells are grouped into obstacles never changes a verdict.
// Each case is one place around a resting load, described once whole and again in random groups.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "crane_planner.hpp"
#include "dice.hpp"
#include "motion.hpp"

namespace crane_properties {
namespace {

constexpr int kCases = 40;
constexpr int kMovesPerCase = 20;
constexpr double kClearance = 0.5;
constexpr double kCell = 0.25;
// The ground is this many cells square, and centred on the origin.
constexpr uint32_t kCells = 24;
constexpr double kGround = 0.5;

crane_config small_hall(Dice &dice) {
  auto c = crane::make<crane_config>();
  c.rail_height = 8, c.max_sway = 0.035, c.clearance = kClearance, c.payload_mass = 500;
  c.bridge_mass = 2000, c.trolley_mass = 400, c.hoist_mass = 300;
  c.bridge_range[0] = c.trolley_range[0] = -5, c.bridge_range[1] = c.trolley_range[1] = 5;
  c.bridge_max_speed = c.trolley_max_speed = c.hoist_max_speed = 1;
  c.hoist_range[0] = 2, c.hoist_range[1] = 7.9;
  if (dice.chance(0.5)) {
    c.payload_radius = 0.5;
  } else {
    std::ranges::fill(c.payload_size, 1);
  }
  return c;
}

// Whole cells, on the ground or above it: a kerb, a wall, a post or a beam.
struct Block {
  std::array<uint32_t, 3> first, end;

  [[nodiscard]] bool holds(uint32_t x, uint32_t y, uint32_t z) const {
    return x >= first[0] && x < end[0] && y >= first[1] && y < end[1] && z >= first[2] &&
           z < end[2];
  }
};

// The ground, then blocks that leave the middle four cells free for the load.
std::vector<Block> random_blocks(Dice &dice, bool has_overhangs) {
  std::vector<Block> blocks = {{{0, 0, 0}, {kCells, kCells, 2}}};
  const auto up_to = [&](uint32_t most) { return static_cast<uint32_t>(1 + dice.below(most)); };
  for (uint32_t left = up_to(3); left > 0; --left) {
    const uint32_t bottom = has_overhangs && dice.chance(0.5) ? 2 + up_to(12) : 2;
    Block block{{13 + up_to(4), 4 + up_to(8), bottom}, {}};
    if (bottom > 6 && dice.chance(0.5)) block.first[0] -= 2;
    block.end = {block.first[0] + up_to(5), block.first[1] + up_to(10), bottom + up_to(8)};
    if (dice.chance(0.5)) {
      block = {{kCells - block.end[0], block.first[1], bottom},
               {kCells - block.first[0], block.end[1], block.end[2]}};
    }
    if (dice.chance(0.5)) {
      std::swap(block.first[0], block.first[1]);
      std::swap(block.end[0], block.end[1]);
    }
    blocks.push_back(block);
  }
  return blocks;
}

bool is_solid(const std::vector<Block> &blocks, uint32_t x, uint32_t y, uint32_t z) {
  return std::ranges::any_of(blocks, [&](const Block &block) { return block.holds(x, y, z); });
}

double coordinate_of(double cell, int axis) {
  return (cell - (axis < 2 ? kCells / 2.0 : 0)) * kCell;
}

crane_obstacle shape(uint32_t kind) {
  auto obstacle = crane::make<crane_obstacle>();
  obstacle.shape = kind;
  std::ranges::fill(obstacle.size, kCell);
  return obstacle;
}

// Each of these adds the blocks in that many groups.

void add_meshes(crane::Planner &planner, const std::vector<Block> &blocks, uint32_t groups,
                Dice &dice) {
  std::vector<double> vertices;
  std::vector<std::vector<uint32_t>> triangles(groups);
  const auto add_square = [&](std::array<uint32_t, 3> corner, int u, int v) {
    const auto first = static_cast<uint32_t>(vertices.size() / 3);
    for (uint32_t i = 0; i < 4; ++i) {
      for (int axis = 0; axis < 3; ++axis) {
        const uint32_t step = (axis == u ? i % 2 : 0) + (axis == v ? i / 2 : 0);
        vertices.push_back(coordinate_of(corner[axis] + step, axis));
      }
    }
    for (const uint32_t middle : {first + 1, first + 2}) {
      std::vector<uint32_t> &group = triangles[dice.below(groups)];
      group.insert(group.end(), {first, middle, first + 3});
    }
  };
  for (const Block &block : blocks) {
    for (int face = 0; face < 6; ++face) {
      const int u = (face + 1) % 3, v = (face + 2) % 3;
      std::array<uint32_t, 3> corner = face < 3 ? block.first : block.end;
      for (corner[u] = block.first[u]; corner[u] < block.end[u]; ++corner[u]) {
        for (corner[v] = block.first[v]; corner[v] < block.end[v]; ++corner[v])
          add_square(corner, u, v);
      }
    }
  }
  for (const std::vector<uint32_t> &group : triangles) {
    crane_obstacle mesh = shape(CRANE_SHAPE_MESH);
    mesh.vertices = vertices.data();
    mesh.vertex_count = static_cast<uint32_t>(vertices.size() / 3);
    mesh.triangles = group.data();
    mesh.triangle_count = static_cast<uint32_t>(group.size() / 3);
    planner.add_obstacle(mesh);
  }
}

void add_voxels(crane::Planner &planner, const std::vector<Block> &blocks, uint32_t groups,
                Dice &dice) {
  constexpr uint32_t kCount = kCells * kCells * kCells;
  std::vector voxels(groups, std::vector<uint8_t>(kCount));
  for (uint32_t i = 0; i < kCount; ++i) {
    if (is_solid(blocks, i % kCells, i / kCells % kCells, i / kCells / kCells)) {
      voxels[dice.below(groups)][i] = 1;
    }
  }
  for (const std::vector<uint8_t> &group : voxels) {
    crane_obstacle grid = shape(CRANE_SHAPE_VOXELS);
    grid.center[2] = kCells * kCell / 2;
    std::ranges::fill(grid.grid, kCells);
    grid.voxels = group.data();
    planner.add_obstacle(grid);
  }
}

// In strips along x, since a height field has no holes.
void add_terrain(crane::Planner &planner, const std::vector<Block> &blocks, uint32_t groups,
                 Dice & /*dice*/) {
  std::vector<double> heights;
  for (uint32_t i = 0; i < kCells * kCells; ++i) {
    uint32_t top = 0;
    while (is_solid(blocks, i % kCells, i / kCells, top)) ++top;
    heights.push_back(top * kCell);
  }
  for (uint32_t group = groups; group-- > 0;) {
    const uint32_t first = (kCells - 1) * group / groups,
                   last = (kCells - 1) * (group + 1) / groups;
    crane_obstacle strip = shape(CRANE_SHAPE_HEIGHT_FIELD);
    strip.center[1] = coordinate_of((first + last + 1) / 2.0, 1);
    strip.grid[0] = kCells;
    strip.grid[1] = last - first + 1;
    strip.heights = &heights[size_t{first} * kCells];
    planner.add_obstacle(strip);
  }
}

struct Description {
  const char *name;
  decltype(&add_meshes) add;
};

void PrintTo(const Description &description, std::ostream *out) { *out << description.name; }

// From the resting place, sideways or upwards and then on; or the same way back.
Pieces random_move(const Point &rest, Dice &dice) {
  const auto near = [&](double reach, double rise) {
    return at_rest({dice.between(-reach, reach), dice.between(-reach, reach), rest[2] + rise});
  };
  const Motion first = near(dice.chance(0.3) ? 0 : 0.6, dice.chance(0.3) ? 0 : dice.between(0, 2));
  std::array way = {at_rest(rest), first, near(1.2, dice.between(0, 3))};
  if (dice.chance(0.5)) std::ranges::reverse(way);
  return {piece_joining(way[0], way[1], 20), piece_joining(way[1], way[2], 20)};
}

crane::Outcome first_plan(crane::Planner &planner, const Point &from, const Point &to) {
  const crane_state start = state_of(at_rest(from)), target = state_of(at_rest(to));
  auto request = crane::make<crane_request>();
  request.flags = CRANE_REQUEST_FIRST_PLAN;
  request.start = &start;
  request.target = &target;
  request.iteration_limit = 200;
  return planner.try_plan(request);
}

class Grouping : public testing::TestWithParam<Description> {};
INSTANTIATE_TEST_SUITE_P(Parts, Grouping,
                         testing::Values(Description{"Triangles", add_meshes},
                                         Description{"Voxels", add_voxels},
                                         Description{"Cells", add_terrain}));

TEST_P(Grouping, NeverChangesAVerdict) {
  std::map<uint32_t, int> verdicts;
  int plans = 0;
  for (int number = 0; number < kCases; ++number) {
    Dice dice(1, number);
    const crane_config crane = small_hall(dice);
    const std::vector<Block> blocks = random_blocks(dice, GetParam().add != add_terrain);
    const Point rest = {0, 0, kGround + 0.5 + (dice.chance(0.5) ? 0 : dice.between(0, kClearance))};
    crane::Planner whole(crane), grouped(crane);
    GetParam().add(whole, blocks, 1, dice);
    GetParam().add(grouped, blocks, static_cast<uint32_t>(2 + dice.below(6)), dice);

    for (int move = 0; move < kMovesPerCase; ++move) {
      const crane::Trajectory trajectory(crane, random_move(rest, dice));
      const crane_check one = whole.check(trajectory), other = grouped.check(trajectory);
      ASSERT_EQ(one.verdict, other.verdict) << move;
      ASSERT_EQ(one.exemptions, other.exemptions) << move;
      if (one.verdict != CRANE_VERDICT_CLEAR) {
        ASSERT_NEAR(one.time, other.time, 1e-2) << move;
      }
      ++verdicts[one.verdict];
    }

    const crane::Outcome outcome = first_plan(whole, rest, {4.5, 4.5, 3});
    ASSERT_EQ(outcome.status, first_plan(grouped, rest, {4.5, 4.5, 3}).status);
    if (!outcome.ok()) continue;
    ++plans;
    EXPECT_EQ(grouped.check(whole.trajectory()).verdict, CRANE_VERDICT_CLEAR);
    EXPECT_EQ(whole.check(crane::Trajectory(crane, grouped.trajectory().pieces())).verdict,
              CRANE_VERDICT_CLEAR);
  }
  EXPECT_GT(plans, kCases / 2);
  EXPECT_GT(verdicts[CRANE_VERDICT_CLEAR], 2 * kCases);
  EXPECT_GT(verdicts[CRANE_VERDICT_PAYLOAD_HIT], 2 * kCases);
}

}  // namespace
}  // namespace crane_properties
