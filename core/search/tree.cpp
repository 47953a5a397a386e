#include "search/tree.hpp"
#include "machine/drive_space.hpp"

#include <algorithm>
#include <utility>

namespace crane_core {
namespace {

// Most of a gigabyte. It bounds what an unlimited max_tree_bytes reserves.
constexpr size_t kMostNodes = size_t{1} << 22U;

}  // namespace

Tree::Tree(std::shared_ptr<const Machine> machine, size_t max_bytes)
    : machine_(std::move(machine)),
      capacity_(std::min(max_bytes / kBytesPerNode, kMostNodes)),
      position_weight_(machine_->top_speed().cwiseInverse()),
      velocity_weight_(machine_->steady_acceleration().cwiseInverse()) {
  nodes_.reserve(capacity_);
  index_.reserve(capacity_);
  promises_.reserve(capacity_);
  new_ids_.reserve(capacity_);
}

void Tree::use_machine(std::shared_ptr<const Machine> machine) {
  machine_ = std::move(machine);
  for (Node &node : nodes_) node.travel = machine_->travel_coordinates(node.state);
}

void Tree::clear() {
  nodes_.clear();
  index_.clear();
  root_ = kNoNode;
}

// Both halves are in seconds: to travel that far, and to change speed by that much.
Tree::Index::Key Tree::key_of(const Vec3 &position, const Vec3 &velocity) const {
  Index::Key key;
  for (int axis = 0; axis < 3; ++axis) {
    key[axis] = static_cast<float>(position[axis] * position_weight_[axis]);
    key[3 + axis] = static_cast<float>(velocity[axis] * velocity_weight_[axis]);
  }
  return key;
}

NodeId Tree::add(const FlatState &state) {
  if (is_indexed()) index_.add(key_of(state.position(), state.velocity()));
  Node &node = nodes_.emplace_back();
  node.state = state;
  node.travel = machine_->travel_coordinates(state);
  return static_cast<NodeId>(size() - 1);
}

void Tree::index_some() {
  // More would overrun a deadline, and fewer delay growth by more iterations.
  constexpr int kPerStep = 256;
  for (int i = 0; i < kPerStep && !is_indexed(); ++i) {
    const FlatState &state = nodes_[index_.size()].state;
    index_.add(key_of(state.position(), state.velocity()));
  }
}

void Tree::link(NodeId child, NodeId parent) {
  nodes_[child].parent = parent;
  nodes_[child].next_sibling = nodes_[parent].first_child;
  nodes_[parent].first_child = child;
}

void Tree::unlink(NodeId child) {
  Node &node = nodes_[child];
  if (node.parent == kNoNode) return;
  NodeId *slot = &nodes_[node.parent].first_child;
  while (*slot != child) slot = &nodes_[*slot].next_sibling;
  *slot = node.next_sibling;
  node.parent = node.next_sibling = kNoNode;
}

void Tree::update_costs_below(NodeId top) {
  for (NodeId id = nodes_[top].first_child; id != kNoNode;) {
    Node &node = nodes_[id];
    node.cost = nodes_[node.parent].cost + node.edge.cost;
    if (node.first_child != kNoNode) {
      id = node.first_child;
      continue;
    }
    while (id != top && nodes_[id].next_sibling == kNoNode) id = nodes_[id].parent;
    id = id == top ? kNoNode : nodes_[id].next_sibling;
  }
}

void Tree::attach(NodeId child, NodeId parent, const Edge &edge) {
  unlink(child);
  link(child, parent);
  const double cost = nodes_[parent].cost + edge.cost;
  nodes_[child].edge = edge;
  if (std::exchange(nodes_[child].cost, cost) != cost) update_costs_below(child);
}

void Tree::detach(NodeId child) {
  unlink(child);
  if (std::exchange(nodes_[child].cost, kInfinity) != kInfinity) update_costs_below(child);
}

void Tree::set_root(NodeId id) {
  unlink(id);
  if (root_ != kNoNode) detach(root_);
  root_ = id;
  nodes_[id].cost = 0;
  update_costs_below(id);
}

void Tree::path_to(NodeId id, std::vector<NodeId> &path) const {
  path.clear();
  for (; id != kNoNode; id = nodes_[id].parent) path.push_back(id);
  std::reverse(path.begin(), path.end());
}

void Tree::prune(size_t count, NodeId &goal, std::span<NodeId> pinned) {
  const auto promise = [&](const Node &node) {
    return static_cast<float>(node.cost + travel_time(*machine_, node.travel, nodes_[goal].travel));
  };
  promises_.clear();
  for (const Node &node : nodes_) promises_.push_back(promise(node));
  const auto cut = promises_.begin() + static_cast<ptrdiff_t>(std::min(count, size() - 1));
  std::nth_element(promises_.begin(), cut, promises_.end());

  new_ids_.assign(size(), kNoNode);
  const auto keep = [&](NodeId id) {
    for (; id != kNoNode && new_ids_[id] == kNoNode; id = nodes_[id].parent) new_ids_[id] = 0;
  };
  keep(root_);
  keep(goal);
  for (const NodeId id : pinned) keep(id);
  for (NodeId id = 0; id < size(); ++id) {
    if (promise(nodes_[id]) < *cut) keep(id);
  }

  NodeId kept = 0;
  for (NodeId id = 0; id < size(); ++id) {
    if (new_ids_[id] == kNoNode) continue;
    new_ids_[id] = kept;
    nodes_[kept] = nodes_[id];
    nodes_[kept].first_child = nodes_[kept].next_sibling = kNoNode;
    ++kept;
  }
  nodes_.resize(kept);
  for (NodeId id = 0; id < kept; ++id) {
    if (nodes_[id].parent != kNoNode) link(id, new_ids_[nodes_[id].parent]);
  }
  root_ = new_ids_[root_];
  goal = new_ids_[goal];
  for (NodeId &id : pinned) id = new_ids_[id];
  index_.clear();
}

}  // namespace crane_core
