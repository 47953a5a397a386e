// The point index, the tree's bookkeeping and RRT*.
#include <gtest/gtest.h>

#include <vector>

#include "allocation_count.hpp"
#include "brute_force.hpp"
#include "certification/certify.hpp"
#include "search/rrt_star.hpp"
#include "specimens.hpp"

namespace crane_core {
namespace {

TEST(KdTree, FindsTheNeighboursThatAScanFinds) {
  using Key = KdTree<4>::Key;
  Random random(1);
  // One axis is flat and one has few values, so there are ties at the splits.
  const auto random_key = [&] {
    return Key{static_cast<float>(random.unit()), static_cast<float>(random.between(0, 20)), 0,
               static_cast<float>(random.below(3))};
  };
  std::vector<Key> keys(2000);
  KdTree<4> index;
  for (size_t i = 0; i < keys.size(); ++i) index.add(keys[i] = i % 7 == 6 ? keys[0] : random_key());

  const auto admits = [](NodeId id) { return id % 3 != 1; };
  for (int trial = 0; trial < 100; ++trial) {
    const Key query = trial == 0 ? keys[0] : random_key();
    const auto distance = [&](NodeId id) {
      float sum = 0;
      for (int i = 0; i < 4; ++i) sum += (keys[id][i] - query[i]) * (keys[id][i] - query[i]);
      return sum;
    };
    std::vector<float> scanned;
    for (NodeId id = 0; id < keys.size(); ++id) {
      if (admits(id)) scanned.push_back(distance(id));
    }
    std::sort(scanned.begin(), scanned.end());
    const Neighbours found = index.nearest(query, 8, 2000, admits);
    ASSERT_EQ(found.ids().size(), 8U);
    for (size_t i = 0; i < 8; ++i) ASSERT_EQ(distance(found.ids()[i]), scanned[i]) << trial;
  }
}

// Parents and child lists agree, and each cost is the sum of the edges up to the root.
void expect_consistent(const Tree &tree) {
  size_t listed = 0;
  size_t attached = 0;
  for (NodeId id = 0; id < tree.size(); ++id) {
    for (NodeId child = tree[id].first_child; child != kNoNode; child = tree[child].next_sibling) {
      ASSERT_EQ(tree[child].parent, id);
      ASSERT_LT(++listed, tree.size());
    }
    attached += static_cast<size_t>(tree[id].parent != kNoNode);
    double cost = 0;
    NodeId top = id;
    for (size_t depth = 0; tree[top].parent != kNoNode; top = tree[top].parent) {
      ASSERT_LT(++depth, tree.size()) << "a cycle";
      cost += tree[top].edge.cost;
    }
    if (top == tree.root()) {
      ASSERT_NEAR(tree[id].cost, cost, 1e-9);
    } else {
      ASSERT_EQ(tree[id].cost, kInfinity);
    }
  }
  ASSERT_EQ(listed, attached);
}

class Search : public testing::Test {
 protected:
  static constexpr RrtStar::Settings kRoomy = {kSnapWeight, 1, 4 << 20, 100000};

  void aim(RrtStar &search, const FlatState &start = lab_start(),
           const FlatState &target = lab_target()) {
    search.begin_request(start, target);
    search.connect_ends(problem);
  }

  void grow(RrtStar &search, int steps) const {
    for (int step = 0; step < steps * RrtStar::kStepsPerBatch; ++step) search.grow(problem);
  }

  void expect_sound_plan(const RrtStar &search, const FlatState &start = lab_start(),
                         const FlatState &target = lab_target()) const {
    expect_consistent(search.tree());
    ASSERT_LT(search.best_cost(), kInfinity);
    const Trajectory plan = search.best_plan();
    EXPECT_NEAR(plan.cost(kSnapWeight), search.best_cost(), 1e-6);
    FlatState reached = start;
    for (const Piece &piece : plan.pieces()) {
      EXPECT_LT(piece.state(0).difference(reached), 1e-7);
      reached = piece.end();
      EXPECT_LE(worst_excess(lab_crane(), piece), 2e-9);
      world->all_near(workspace_of(lab_crane()), [&](const ConvexPart &obstacle) {
        EXPECT_GE(least_payload_gap(lab_crane(), obstacle.solid, piece), kLabClearance - 1e-8);
        EXPECT_GE(least_rope_gap(lab_crane(), obstacle.solid, piece), kLabClearance - 1e-8);
        return true;
      });
    }
    EXPECT_LT(reached.difference(target), 1e-7);
  }

  std::shared_ptr<const Machine> machine = gantry(lab_crane());
  std::shared_ptr<World> world = lab_world();
  Problem problem{machine, world, {kLabClearance, kSnapWeight}, {lab_start(), lab_target()}};
};

TEST_F(Search, TreeStaysConsistentUnderRandomSurgery) {
  Random random(2);
  Tree tree(machine, 1 << 20);
  tree.set_root(tree.add(lab_start()));
  NodeId goal = tree.add(lab_target());
  std::vector<NodeId> path;
  for (int step = 1; step <= 3000; ++step) {
    const auto any_node = [&] { return static_cast<NodeId>(random.below(tree.size())); };
    const NodeId parent = any_node();
    const NodeId node =
        random.chance(0.4) ? tree.add(random_cruise(random, lab_crane(), 1)) : any_node();
    tree.path_to(parent, path);
    if (random.chance(0.005)) {
      tree.set_root(node);
    } else if (node != tree.root() && random.chance(0.03)) {
      tree.detach(node);
    } else if (node != tree.root() && std::count(path.begin(), path.end(), node) == 0) {
      tree.attach(node, parent, {1, random.between(1, 2)});
    }
    if (step % 200 == 0) {
      std::array<NodeId, 1> pinned = {any_node()};
      const Node before = tree[pinned[0]];
      tree.prune(tree.size() / 2, goal, pinned);
      ASSERT_TRUE(tree[pinned[0]].state == before.state && tree[goal].state == lab_target());
      ASSERT_EQ(tree[pinned[0]].cost, before.cost);
    }
    if (step % 10 == 0) {
      ASSERT_NO_FATAL_FAILURE(expect_consistent(tree)) << step;
    }
  }
}

TEST_F(Search, ImprovesSteadilyAndEveryEdgeIsCertified) {
  RrtStar search(machine, kRoomy);
  aim(search);
  double first = kInfinity;
  for (int step = 0; step < 200; ++step) {
    const double before = search.best_cost();
    search.grow(problem);
    ASSERT_LE(search.best_cost(), before);
    if (first == kInfinity) first = search.best_cost();
  }
  expect_sound_plan(search);
  EXPECT_LT(search.best_cost(), 0.9 * first);
  EXPECT_GT(search.best_cost(), machine->least_time(lab_start(), lab_target()));
  const Tree &tree = search.tree();
  for (NodeId id = 0; id < tree.size(); ++id) {
    ASSERT_TRUE(tree[id].parent == kNoNode || is_piece_valid(problem, tree.edge_into(id))) << id;
  }
}

TEST_F(Search, KeepsItsBestPlanUnderTheMemoryCapWithoutAllocating) {
  for (const unsigned threads : {1U, 2U}) {
    constexpr size_t kCap = 64 << 10;
    const size_t at_first = allocation_count();
    ThreadPool pool(threads);
    RrtStar search(machine, {kSnapWeight, 1, kCap, 100000, &pool});
    aim(search);
    const size_t allocations = allocation_count();
    ASSERT_GT(allocations, at_first) << "allocations are not being counted";
    int prunings = 0;
    for (int step = 0; step < 150; ++step) {
      const double cost = search.best_cost();
      const size_t size = search.tree().size();
      search.grow(problem);
      ASSERT_LE(search.best_cost(), cost);
      ASSERT_LE(search.tree().bytes(), kCap);
      prunings += static_cast<int>(search.tree().size() < size);
    }
    EXPECT_EQ(allocation_count(), allocations);
    EXPECT_GT(prunings, 1);
    expect_sound_plan(search);
  }
}

TEST_F(Search, GivesTheSameBitsOnAnyThreadsAndInstructions) {
  const auto costs = [&](uint64_t seed, unsigned threads, InstructionSet instructions) {
    problem = lab_problem(instructions);
    ThreadPool pool(threads);
    RrtStar search(problem.shared_machine(), {kSnapWeight, seed, 1 << 20, 300, &pool});
    search.begin_request(lab_start(), lab_target());
    grow(search, 60);
    std::vector<double> all;
    for (NodeId id = 0; id < search.tree().size(); ++id) all.push_back(search.tree()[id].cost);
    return all;
  };
  const std::vector<double> reference = costs(1, 1, best_instruction_set());
  EXPECT_GT(reference.size(), 50U);
  EXPECT_EQ(costs(1, 2, best_instruction_set()), reference);
  EXPECT_EQ(costs(1, 1, InstructionSet::kPortable), reference);
  EXPECT_NE(costs(2, 1, best_instruction_set()), reference);
}

TEST_F(Search, ReachesANewTargetAndStartFromTheKeptTree) {
  RrtStar search(machine, kRoomy);
  aim(search);
  grow(search, 100);
  ASSERT_LT(search.best_cost(), kInfinity);
  const FlatState target = FlatState::at_rest({2.75, 0.7, 0.4});
  aim(search, lab_start(), target);
  expect_sound_plan(search, lab_start(), target);

  const FlatState moving = search.best_plan().state(1);
  aim(search, moving, target);
  grow(search, 10);
  expect_sound_plan(search, moving, target);
}

TEST_F(Search, DropsTheEdgesThatANewObstacleBlocks) {
  RrtStar search(machine, kRoomy);
  aim(search);
  grow(search, 60);
  ASSERT_LT(search.best_cost(), kInfinity);
  const Trajectory old = search.best_plan();
  const Convex post = box_at(old.position(old.duration() / 2), Vec3::Constant(0.04));
  world = lab_world();
  world->add(std::array{Shape{post}});
  world->index();
  problem = {machine, world, {kLabClearance, kSnapWeight}, {lab_start(), lab_target()}};
  // The rope meets it from anywhere below.
  search.mark_stale(post.bounds().grown({0.2, 0.2, 2}));
  grow(search, 100);
  expect_sound_plan(search);
}

TEST_F(Search, AdoptsAStoredTreeAndAGraftedPlan) {
  RrtStar grown(machine, kRoomy);
  aim(grown);
  grow(grown, 60);
  ASSERT_LT(grown.best_cost(), kInfinity);
  const Tree &tree = grown.tree();

  RrtStar search(machine, kRoomy);
  search.adopt({&tree[0], tree.size()}, tree.root(), grown.goal());
  EXPECT_NEAR(search.best_cost(), grown.best_cost(), 1e-6);
  expect_sound_plan(search);

  search.forget();
  aim(search);
  search.graft(grown.best_plan());
  EXPECT_NEAR(search.best_cost(), grown.best_cost(), 1e-6);
  expect_sound_plan(search);
}

}  // namespace
}  // namespace crane_core
