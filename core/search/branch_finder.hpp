// Finds a node's best parent, and the nodes that it would be a better parent for. It only reads
// the tree, so several threads can look for branches at once.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "maths/random.hpp"
#include "search/tree.hpp"

namespace crane_core {

// Share of the cost. A smaller gain is not worth a node, and could be rounding.
inline constexpr double kLeastGain = 1e-6;

struct Link {
  NodeId node = kNoNode;
  Edge edge;
};

struct Branch {
  // Rewirings kept from one sample; the rest are left to later ones.
  static constexpr int kMostChildren = 6;

  FlatState state;
  Link parent;  // no node: nothing was found
  std::array<Link, kMostChildren> children;
  int child_count = 0;
};

// A few distinct nodes.
class Shortlist {
 public:
  static constexpr size_t kMost = 48;  // more than any caller adds

  void add(NodeId id);
  void add(std::span<const NodeId> ids) {
    for (const NodeId id : ids) add(id);
  }
  std::span<const NodeId> ids() const { return {ids_.data(), count_}; }

 private:
  std::array<NodeId, kMost> ids_{};
  size_t count_ = 0;
};

struct BranchFinder {
  const Problem &problem;
  const Tree &tree;
  NodeId goal;
  std::span<const NodeId> best_path;
  double reach;  // seconds of travel from root to goal that samples may lead through

  // One RRT* iteration, short of changing the tree.
  Branch propose(Random random) const;

  // The parent that reaches `state` for the least cost below `budget`. Orders that `condition`
  // leaves free are filled in.
  Link best_parent(const Shortlist &candidates, FlatState &state, EndCondition condition,
                   double budget) const;
  // An edge from a state reached at `cost` that makes `child` cheaper.
  std::optional<Edge> shortcut(const FlatState &from, double cost, NodeId child) const;
};

}  // namespace crane_core
