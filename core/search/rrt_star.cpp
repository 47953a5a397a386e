#include "search/rrt_star.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace crane_core {
namespace {

// At most `count` of the path's nodes, evenly spread.
void add_spread(Shortlist &list, std::span<const NodeId> path, size_t count) {
  const size_t step = path.size() / count + 1;
  for (size_t i = 0; i < path.size(); i += step) list.add(path[i]);
}

}  // namespace

RrtStar::RrtStar(std::shared_ptr<const Machine> machine, const Settings &settings)
    : settings_(settings), tree_(std::move(machine), settings.max_bytes) {
  // So that growing does not allocate; a longer path still works.
  constexpr size_t kLongPath = 1024;
  best_path_.reserve(kLongPath);
}

void RrtStar::forget() {
  tree_.clear();
  goal_ = kNoNode;
  best_path_.clear();
  samples_ = 0;
  batch_steps_ = 0;
  stale_region_ = {};
}

void RrtStar::adopt(std::span<const Node> nodes, NodeId root, NodeId goal) {
  forget();
  if (nodes.empty()) return;
  for (const Node &node : nodes) tree_.add(node.state);
  for (NodeId id = 0; id < nodes.size(); ++id) {
    const Node &node = nodes[id];
    if (node.parent == kNoNode) continue;
    const LqmtMoves moves(nodes[node.parent].state, node.state, settings_.snap_weight);
    tree_.attach(id, node.parent, {node.edge.duration, moves.cost(node.edge.duration)});
  }
  tree_.set_root(root);
  goal_ = goal;
  samples_ = nodes.size();
  note_best_path();
  mark_stale(Box{Vec3::Constant(-kInfinity), Vec3::Constant(kInfinity)});
}

BranchFinder RrtStar::finder(const Problem &problem) const {
  const Node &root = tree_[tree_.root()];
  if (best_cost() < kInfinity) {
    return {problem, tree_, goal_, best_path_, best_cost()};
  }
  // Without a plan, look ever farther, so that a short move in a large site starts nearby.
  // Widening sooner wastes samples far away, and later delays a long detour.
  constexpr double kFirstReach = 1.5;  // times the direct move
  constexpr double kSamplesPerWidening = 500;
  constexpr double kStartAndStopTime = 8;  // in swing times
  const auto tried = static_cast<double>(samples_ - samples_before_request_);
  const double direct = problem.machine().least_time(root.state, tree_[goal_].state) +
                        kStartAndStopTime * problem.machine().swing_time(root.state.position());
  return {problem, tree_, goal_, {}, direct * (kFirstReach + tried / kSamplesPerWidening)};
}

void RrtStar::note_best_path() {
  if (best_cost() < kInfinity) tree_.path_to(goal_, best_path_);
}

void RrtStar::make_room(size_t count) {
  const size_t limit = std::min(tree_.capacity(), settings_.working_nodes);
  if (tree_.size() + count <= limit) return;
  tree_.prune(limit / 2, goal_, best_path_);  // by half, so that it is rare
  next_stale_ = 0;
  if (tree_.size() + count <= tree_.capacity()) return;

  // The best path alone fills the tree.
  const FlatState start = tree_[tree_.root()].state;
  const FlatState target = tree_[goal_].state;
  tree_.clear();
  best_path_.clear();
  tree_.set_root(tree_.add(start));
  goal_ = tree_.add(target);
}

void RrtStar::begin_request(const FlatState &start, const FlatState &target) {
  if (goal_ != kNoNode) make_room(2);
  tree_.index_some();
  if (goal_ == kNoNode || tree_[tree_.root()].state != start) tree_.set_root(tree_.add(start));
  if (goal_ == kNoNode || tree_[goal_].state != target) goal_ = tree_.add(target);
  samples_before_request_ = samples_;
  noted_cost_ = kInfinity;
  batch_steps_ = 0;
}

void RrtStar::connect_ends(const Problem &problem) {
  // Nodes to try, from the last best path and from nearby. More delay a replan's first answer, and
  // fewer miss more ways to reuse the tree.
  constexpr int kFromPath = 16;
  constexpr int kNearest = 6;
  batch_steps_ = 0;
  const BranchFinder links = finder(problem);
  const Node &root = tree_[tree_.root()];
  if (root.first_child == kNoNode) {
    Shortlist children;
    add_spread(children, best_path_, kFromPath);
    const auto has_children = [](const Node &node) { return node.first_child != kNoNode; };
    children.add(
        tree_.near(root.state.position(), root.state.velocity(), kNearest, has_children).ids());
    for (const NodeId id : children.ids()) {
      if (const auto edge = links.shortcut(root.state, 0, id))
        tree_.attach(id, tree_.root(), *edge);
    }
  }

  FlatState target = tree_[goal_].state;
  Shortlist parents;
  add_spread(parents, best_path_, kFromPath);
  if (!best_path_.empty()) parents.add(best_path_.back());
  const auto reachable = [](const Node &node) { return node.cost < kInfinity; };
  const Neighbours near = tree_.near(target.position(), target.velocity(), kNearest, reachable);
  for (const NodeId id : near.ids()) {
    parents.add(id);
    parents.add(tree_[id].parent);
  }
  const double budget = best_cost() * (1 - kLeastGain);
  const Link link = links.best_parent(parents, target, EndCondition::kWholeState, budget);
  if (link.node != kNoNode) tree_.attach(goal_, link.node, link.edge);
  note_best_path();
}

void RrtStar::graft(const Trajectory &plan) {
  const std::span<const Piece> pieces = plan.pieces();
  const double cost = plan.cost(settings_.snap_weight);
  // A plan must fit beside what pruning keeps.
  if (plan.duration() == 0 || pieces.size() > tree_.capacity() / 4) return;
  if (goal_ == kNoNode) return;
  // It may be for the ends of another request.
  const double slop = 2 * tree_.machine().slop();
  if (tree_[tree_.root()].state.difference(pieces.front().start()) > slop ||
      tree_[goal_].state.difference(pieces.back().end()) > slop) {
    return;
  }
  if (std::abs(cost - best_cost()) <= 1e-9 * cost) return;  // the tree holds it already
  batch_steps_ = 0;
  make_room(pieces.size());
  NodeId parent = tree_.root();
  for (const Piece &piece : pieces) {
    const bool is_last = &piece == &pieces.back();
    if (is_last && cost >= best_cost()) break;
    const NodeId node = is_last ? goal_ : tree_.add(piece.end());
    tree_.attach(node, parent,
                 {piece.duration, piece.duration + settings_.snap_weight / 2 * piece.effort()});
    parent = node;
  }
  note_best_path();
}

void RrtStar::propose(const Problem &problem, int job) {
  branches_[job] = finder(problem).propose(Random(settings_.seed, samples_ + job));
}

void RrtStar::merge(const Branch &branch) {
  if (branch.parent.node == kNoNode) return;
  const NodeId node = tree_.add(branch.state);
  tree_.attach(node, branch.parent.node, branch.parent.edge);
  for (const Link &child : std::span(branch.children.data(), branch.child_count)) {
    // An earlier branch of the batch may have done better.
    if (tree_[node].cost + child.edge.cost < tree_[child.node].cost) {
      tree_.attach(child.node, node, child.edge);
    }
  }
}

void RrtStar::grow(const Problem &problem) {
  if (!stale_region_.empty()) return recheck_stale_edges(problem);
  make_room(kBatch);
  if (!tree_.is_indexed()) return tree_.index_some();
  // Several threads do a whole batch in about the time that one needs for a step.
  constexpr int kPerStep = kBatch / kStepsPerBatch;
  if (settings_.threads == nullptr || !settings_.threads->has_workers()) {
    for (int i = 0; i < kPerStep; ++i) propose(problem, batch_steps_ * kPerStep + i);
  } else if (batch_steps_ == 0) {
    settings_.threads->run(kBatch, [&](int job) { propose(problem, job); });
  }
  if (++batch_steps_ < kStepsPerBatch) return;
  batch_steps_ = 0;
  samples_ += kBatch;
  for (const Branch &branch : branches_) merge(branch);
  note_best_path();
}

void RrtStar::mark_stale(const Box &region) {
  if (tree_.size() == 0) return;
  stale_region_.include(region);
  next_stale_ = 0;
}

void RrtStar::recheck_stale_edges(const Problem &problem) {
  // Work in one step, where testing an edge's bounds counts 1. More would overrun a deadline.
  constexpr int kEffort = 1024;
  constexpr int kProofEffort = 24;
  for (int effort = 0; effort < kEffort && next_stale_ < tree_.size(); ++effort) {
    const NodeId id = next_stale_++;
    if (tree_[id].parent == kNoNode) continue;
    const Piece edge = tree_.edge_into(id);
    const Box swept = edge.bounds();
    if (!swept.overlaps(stale_region_)) continue;
    effort += kProofEffort;
    if (!is_piece_valid(problem, edge)) tree_.detach(id);
  }
  if (next_stale_ < tree_.size()) return;
  stale_region_ = {};
  connect_ends(problem);
}

void RrtStar::cut_best_plan_at(size_t piece) {
  batch_steps_ = 0;
  tree_.detach(best_path_[piece + 1]);
}

bool RrtStar::has_gained(double share) {
  if (!(std::abs(best_cost() - noted_cost_) > share * best_cost())) return false;
  noted_cost_ = best_cost();
  return true;
}

Trajectory RrtStar::best_plan() const {
  Trajectory plan;
  for (const NodeId id : std::span(best_path_).subspan(1)) plan.append(tree_.edge_into(id));
  return plan;
}

}  // namespace crane_core
