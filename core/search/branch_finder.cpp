#include "search/branch_finder.hpp"

#include <algorithm>
#include <cmath>

#include "search/informed_region.hpp"

namespace crane_core {
namespace {

constexpr int kNeighbours = 6;
// From rest to rest a move peaks at 2.19 times its mean speed; needing more means a poor pairing.
constexpr double kMostTimeScaling = 2.5;

// How long speeding up takes: the scale at which nodes are worth joining.
double agility(const FlatSystem &system, const Vec3 &position) {
  return system.top_speed().cwiseQuotient(system.steady_acceleration()).maxCoeff() / 2 +
         2 * system.response_time(position);
}

struct Sample {
  FlatState state;
  Shortlist parents;
  Shortlist children;
};

void limit_speed(const FlatSystem &system, FlatState &state) {
  const Vec3 top = 0.99 * system.top_speed();
  state.orders[1] = Box{-top, top}.clamp(state.velocity());
}

// Near the best path and a little faster, which is where most gains are.
void sample_near_path(const BranchFinder &finder, Random &random, Sample &sample) {
  const std::span<const NodeId> path = finder.best_path;
  const double cost = random.unit() * finder.tree[path.back()].cost;
  size_t next = 1;
  while (next + 1 < path.size() && finder.tree[path[next]].cost < cost) ++next;
  const Piece edge = finder.tree.edge_into(path[next]);
  const FlatState on_path = edge.state(random.unit() * edge.duration);

  const FlatSystem &system = finder.system;
  const double share = 0.01 + 0.5 * square(square(random.unit()));
  const double scale = std::min(agility(system, on_path.position()), finder.reach / 4);
  const Vec3 shift = random.within(share * scale * system.top_speed());
  sample.state.orders[0] = system.workspace().clamp(on_path.position() + shift);
  sample.state.orders[1] = on_path.velocity() * (1 + 2 * share * random.unit());
  sample.state.orders[1] += random.within(share * system.top_speed());
  for (const size_t step : {0, 1, 2, 4, 8}) {
    if (step < next) sample.parents.add(path[next - 1 - step]);
    if (next + step < path.size()) sample.children.add(path[next + step]);
  }
}

// Anywhere that could help, heading roughly from the root to the goal, or at rest.
bool sample_anywhere(const BranchFinder &finder, Random &random, Sample &sample) {
  const FlatSystem &system = finder.system;
  const Vec3 &from = finder.tree[finder.tree.root()].state.position();
  const Vec3 &to = finder.tree[finder.goal].state.position();
  const auto position = InformedRegion(system, from, to, finder.reach).sample(random);
  if (!position) return false;
  sample.state.orders[0] = *position;
  if (random.chance(finder.best_path.empty() ? 0.5 : 0.05)) return true;

  const auto heading = [&](const Vec3 &way) -> Vec3 {
    return way / greater(way.cwiseQuotient(system.top_speed()).cwiseAbs().maxCoeff(), 1e-12);
  };
  const double blend = random.unit();
  Vec3 way = blend * heading(*position - from) + (1 - blend) * heading(to - *position);
  way += random.within(0.5 * system.top_speed());
  const Vec3 movable = system.workspace().size().cwiseSign();
  sample.state.orders[1] = heading(way.cwiseProduct(movable)) * std::sqrt(random.unit());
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
  const Vec3 travel = system.travel_coordinates(state);
  std::array<std::pair<double, NodeId>, Shortlist::kMost> ranked;
  size_t count = 0;
  for (const NodeId id : candidates.ids()) {
    const double least = tree[id].cost + travel_time(tree[id].travel, travel);
    if (least < budget) ranked[count++] = {least, id};
  }
  std::sort(ranked.begin(), ranked.begin() + static_cast<ptrdiff_t>(count));

  const FlatState wanted = state;
  Link best;
  for (const auto &[least, id] : std::span(ranked.data(), count)) {
    if (least >= budget) break;
    const Node &node = tree[id];
    const LqmtMoves moves(node.state, wanted, snap_weight, condition);
    const auto edge =
        certified_edge(system, moves, least - node.cost, budget - node.cost, kMostTimeScaling);
    if (!edge) continue;
    best = {id, *edge};
    state = moves.end(edge->duration);
    budget = node.cost + edge->cost;
  }
  return best;
}

std::optional<Edge> BranchFinder::shortcut(const FlatState &from, double cost, NodeId child) const {
  // A gain this small is not worth a node, and could be rounding.
  const double budget = tree[child].cost * (1 - 1e-6) - cost;
  const double least = travel_time(system.travel_coordinates(from), tree[child].travel);
  if (!(least < budget)) return std::nullopt;
  return certified_edge(system, LqmtMoves(from, tree[child].state, snap_weight), least, budget,
                        kMostTimeScaling);
}

Branch BranchFinder::propose(Random random) const {
  Branch branch;
  Sample sample;
  if (best_path.size() > 1 && random.chance(0.6)) {
    sample_near_path(*this, random, sample);
  } else if (!sample_anywhere(*this, random, sample)) {
    return branch;
  }
  limit_speed(system, sample.state);
  const Vec3 position = sample.state.position();
  if (!system.is_free(position, position)) return branch;

  // Nodes that cannot lead to a better plan are masked, not freed: the next target may need them.
  const Node &target = tree[goal];
  const auto promising = [&](const Node &node) {
    return node.cost + travel_time(node.travel, target.travel) < target.cost;
  };
  const Vec3 velocity = sample.state.velocity();
  const Vec3 stride = velocity * agility(system, position) * random.between(0.3, 1.5);
  const Neighbours behind = tree.near(position - stride, velocity, kNeighbours, promising);
  for (const NodeId id : behind.ids()) {
    sample.parents.add(id);
    sample.parents.add(tree[id].parent);
  }
  sample.parents.add(tree.root());

  branch.state = sample.state;
  const auto condition =
      velocity.isZero(0) ? EndCondition::kWholeState : EndCondition::kPositionAndVelocity;
  const double budget = target.cost - system.least_time(branch.state, target.state);
  const Link parent = best_parent(sample.parents, branch.state, condition, budget);
  if (parent.node == kNoNode) return branch;

  const double cost = tree[parent.node].cost + parent.edge.cost;
  const LqmtMoves onward(branch.state, target.state, snap_weight);
  const double least = system.least_time(branch.state, target.state);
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
