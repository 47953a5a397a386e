// Flat-informed RRT* (Vu, Schwegel, Hartl-Nesic and Kugi, 2022) on a tree that outlives requests.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "search/branch_finder.hpp"
#include "search/thread_pool.hpp"
#include "search/tree.hpp"

namespace crane_core {

class RrtStar {
 public:
  // Samples that are merged together. They see the same tree, so any number of threads gives the
  // same bits. A larger batch keeps more threads busy, but builds on its own finds later.
  static constexpr int kBatch = 32;
  // One thread spreads a batch over these many steps, so that each is short.
  static constexpr int kStepsPerBatch = 4;

  struct Settings {
    double snap_weight;
    uint64_t seed;
    size_t max_bytes;
    size_t working_nodes;           // pruning starts here, or at max_bytes if that is less
    ThreadPool *threads = nullptr;  // that share each batch; it must outlive the tree
  };

  // The problems that it is given must be for this machine, or the last that it was told to use.
  RrtStar(std::shared_ptr<const Machine> machine, const Settings &settings);
  void use_machine(std::shared_ptr<const Machine> machine) {
    tree_.use_machine(std::move(machine));
  }

  const Tree &tree() const { return tree_; }
  void forget();
  // Takes over stored nodes, of which only state, parent and edge duration count. Every edge is
  // then stale. They must fit, and form no cycle.
  void adopt(std::span<const Node> nodes, NodeId root, NodeId goal);
  NodeId goal() const { return goal_; }

  // Call it before connect_ends, graft, grow and cut_best_plan_at.
  void begin_request(const FlatState &start, const FlatState &target);
  // Joins new ends to the kept tree.
  void connect_ends(const Problem &problem);
  // Adds a certified way from the start to the target.
  void graft(const Trajectory &plan);
  // One step: part of a batch of samples, or pending upkeep.
  void grow(const Problem &problem);
  // Removes an edge of the best plan that turned out to be no longer valid.
  void cut_best_plan_at(size_t piece);

  double best_cost() const { return tree_[goal_].cost; }
  Trajectory best_plan() const;
  // Whether the best cost differs by this share from when that last held, in this request.
  bool has_gained(double share);

  // Edges that pass through this region are checked again before the tree grows.
  void mark_stale(const Box &region);

 private:
  BranchFinder finder(const Problem &problem) const;
  void make_room(size_t count);
  void propose(const Problem &problem, int job);
  void merge(const Branch &branch);
  void recheck_stale_edges(const Problem &problem);
  void note_best_path();
  void recall_way();
  void borrow(NodeId child, Edge edge);
  void give_back();

  Settings settings_;
  Tree tree_;
  NodeId goal_ = kNoNode;
  double noted_cost_ = kInfinity;
  std::vector<NodeId> best_path_;  // the latest that reached a goal, even an earlier request's
  std::vector<NodeId> recalled_;   // see recall_way
  // Nodes that the root has taken from earlier ways, and their parents there. They are given back
  // when the start changes, so that those ways stay whole.
  std::vector<std::pair<NodeId, Link>> loans_;
  uint64_t samples_ = 0;
  uint64_t samples_before_request_ = 0;
  int batch_steps_ = 0;  // taken so far; any change to the tree begins the batch again
  Box stale_region_;
  NodeId next_stale_ = 0;
  std::array<Branch, kBatch> branches_;
};

}  // namespace crane_core
