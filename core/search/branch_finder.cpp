#include "search/branch_finder.hpp"
#include "machine/drive_space.hpp"

#include <algorithm>
#include <cmath>

#include "search/informed_region.hpp"

namespace crane_core {
namespace {

// Nearest nodes tried as parents, and as children. More find cheaper edges, at fewer samples a
// second.
constexpr int kNeighbours = 6;
// Share of samples drawn near the best path. Without them gains are rare, and with nothing else no
// other route is found.
constexpr double kPathBias = 0.6;
// Share of the other samples that are at rest. Resting nodes join easily but make slow plans, so
// they count for much only until there is a plan.
constexpr double kRestBiasWithoutPlan = 0.5;
constexpr double kRestBiasWithPlan = 0.05;
// From rest to rest a move peaks at 2.19 times its mean speed; needing more means a poor pairing.
constexpr double kMostTimeScaling = 2.5;

// How long speeding up takes, which is the scale at which nodes are worth joining: half the time to
// top speed, and two swing times to lean the rope.
double agility(const Machine &machine, const Vec3 &position) {
  return machine.top_speed().cwiseQuotient(machine.steady_acceleration()).maxCoeff() / 2 +
         2 * machine.swing_time(position);
}

struct Sample {
  FlatState state;
  Shortlist parents;
  Shortlist children;
};

// At about those coordinates and that velocity of drive space.
FlatState state_near(const Machine &machine, const Vec3 &drives, const Vec3 &velocity) {
  // No edge could leave a node at the very limit.
  const Vec3 top = 0.99 * drive_speeds(machine);
  FlatState state = FlatState::at_rest(drives);
  state.orders[1] = Box{-top, top}.clamp(velocity);
  if (!machine.ratings().is_curved) {
    state.orders[0] = machine.nearest_rest(drives);
    return state;
  }
  state.orders[0] = machine.ratings().drive_range.clamp(drives);
  state = state_from_drive_space(machine, state);
  return {{state.position(), state.velocity(), Vec3::Zero(), Vec3::Zero()}};
}

// Near the best path and a little faster, which is where most gains are.
void sample_near_path(const BranchFinder &finder, Random &random, Sample &sample) {
  const std::span<const NodeId> path = finder.best_path;
  const double cost = random.unit() * finder.tree[path.back()].cost;
  size_t next = 1;
  while (next + 1 < path.size() && finder.tree[path[next]].cost < cost) ++next;
  const Piece edge = finder.tree.edge_into(path[next]);
  const FlatState on_path = edge.state(random.unit() * edge.duration);

  const Machine &machine = finder.problem.machine();
  // Mostly small, which fine-tunes the path, and now and then up to a half, which reshapes it.
  const double share = 0.01 + 0.5 * square(square(random.unit()));
  // On a short move, a whole run-up would leave the path altogether.
  const double scale = std::min(agility(machine, on_path.position()), finder.reach / 4);
  const FlatState drives = state_to_drive_space(machine, on_path);
  const Vec3 shift = random.within(share * scale * drive_speeds(machine));
  // A better path is mostly a faster one.
  Vec3 velocity = drives.velocity() * (1 + 2 * share * random.unit());
  velocity += random.within(share * drive_speeds(machine));
  sample.state = state_near(machine, drives.position() + shift, velocity);
  // Ever farther along the path, so that one edge can replace many.
  for (const size_t step : {0, 1, 2, 4, 8}) {
    if (step < next) sample.parents.add(path[next - 1 - step]);
    if (next + step < path.size()) sample.children.add(path[next + step]);
  }
}

// Anywhere that could help, heading roughly from the root to the goal, or at rest.
bool sample_anywhere(const BranchFinder &finder, Random &random, Sample &sample) {
  const Machine &machine = finder.problem.machine();
  const Vec3 &from = finder.tree[finder.tree.root()].state.position();
  const Vec3 &to = finder.tree[finder.goal].state.position();
  const auto position = InformedRegion(machine, from, to, finder.reach).sample(random);
  if (!position) return false;
  if (random.chance(finder.best_path.empty() ? kRestBiasWithoutPlan : kRestBiasWithPlan)) {
    sample.state = state_near(machine, *position, Vec3::Zero());
    return true;
  }

  const auto heading = [&](const Vec3 &way) -> Vec3 {
    return way / greater(drive_time(machine, way), 1e-12);
  };
  const double blend = random.unit();
  Vec3 way = blend * heading(coordinate_step(machine, machine.to_drive_space(from), *position)) +
             (1 - blend) * heading(coordinate_step(machine, *position, machine.to_drive_space(to)));
  // With less noise the tree could not round a corner; with more, most headings are useless.
  way += random.within(0.5 * drive_speeds(machine));
  for (const int axis : {2, 0, 1}) {
    if (machine.ratings().drives[axis].travel == 0) way[axis] = machine.lean()[axis] * way.z();
  }
  sample.state = state_near(machine, *position, heading(way) * std::sqrt(random.unit()));
  return true;
}

}  // namespace

void Shortlist::add(NodeId id) {
  const std::span<const NodeId> listed = ids();
  if (id == kNoNode || count_ == kMost) return;
  if (std::find(listed.begin(), listed.end(), id) == listed.end()) ids_[count_++] = id;
}

Link BranchFinder::best_parent(const Shortlist &candidates, FlatState &state,
                               EndCondition condition, double budget) const {
  const Vec3 travel = problem.machine().travel_coordinates(state);
  std::array<std::pair<double, NodeId>, Shortlist::kMost> ranked;
  size_t count = 0;
  for (const NodeId id : candidates.ids()) {
    const double least = tree[id].cost + travel_time(problem.machine(), tree[id].travel, travel);
    if (least < budget) ranked[count++] = {least, id};
  }
  std::sort(ranked.begin(), ranked.begin() + static_cast<ptrdiff_t>(count));

  const FlatState wanted = state;
  Link best;
  for (const auto &[least, id] : std::span(ranked.data(), count)) {
    if (least >= budget) break;
    const Node &node = tree[id];
    const LqmtMoves moves(node.state, wanted, problem.snap_weight(), condition);
    const auto edge =
        certified_edge(problem, moves, least - node.cost, budget - node.cost, kMostTimeScaling);
    if (!edge) continue;
    best = {id, *edge};
    state = moves.end(edge->duration);
    budget = node.cost + edge->cost;
  }
  return best;
}

std::optional<Edge> BranchFinder::shortcut(const FlatState &from, double cost, NodeId child) const {
  const Machine &machine = problem.machine();
  const double budget = tree[child].cost * (1 - kLeastGain) - cost;
  const double least = travel_time(machine, machine.travel_coordinates(from), tree[child].travel);
  if (!(least < budget)) return std::nullopt;
  return certified_edge(problem, LqmtMoves(from, tree[child].state, problem.snap_weight()), least,
                        budget, kMostTimeScaling);
}

Branch BranchFinder::propose(Random random) const {
  const Machine &machine = problem.machine();
  Branch branch;
  Sample sample;
  if (best_path.size() > 1 && random.chance(kPathBias)) {
    sample_near_path(*this, random, sample);
  } else if (!sample_anywhere(*this, random, sample)) {
    return branch;
  }

  const Vec3 position = sample.state.position();
  if (!is_line_free(problem, position, position)) return branch;

  // Nodes that cannot lead to a better plan are masked, not freed: the next target may need them.
  const Node &target = tree[goal];
  const auto promising = [&](const Node &node) {
    return node.cost + travel_time(problem.machine(), node.travel, target.travel) < target.cost;
  };
  const Vec3 velocity = sample.state.velocity();
  // A good parent lies about one run-up behind the sample, and a good child as far ahead. The
  // spread lets both short and long edges come up.
  const Vec3 stride = velocity * agility(machine, position) * random.between(0.3, 1.5);
  const Neighbours behind = tree.near(position - stride, velocity, kNeighbours, promising);
  for (const NodeId id : behind.ids()) {
    sample.parents.add(id);
    sample.parents.add(tree[id].parent);
  }
  sample.parents.add(tree.root());

  branch.state = sample.state;
  const auto condition =
      velocity.isZero(0) ? EndCondition::kWholeState : EndCondition::kPositionAndVelocity;
  const double budget = target.cost - machine.least_time(branch.state, target.state);
  const Link parent = best_parent(sample.parents, branch.state, condition, budget);
  if (parent.node == kNoNode) return branch;

  const double cost = tree[parent.node].cost + parent.edge.cost;
  const LqmtMoves onward(branch.state, target.state, problem.snap_weight());
  const double least = machine.least_time(branch.state, target.state);
  if (cost + onward.cost(onward.best_duration(least)) >= target.cost) return branch;
  branch.parent = parent;

  sample.children.add(goal);
  const auto anything = [](const Node &) { return true; };
  sample.children.add(tree.near(position + stride, velocity, kNeighbours, anything).ids());
  for (const NodeId id : sample.children.ids()) {
    if (branch.child_count == Branch::kMostChildren) break;
    if (const auto edge = shortcut(branch.state, cost, id)) {
      branch.children[branch.child_count++] = {id, *edge};
    }
  }
  return branch;
}

}  // namespace crane_core
