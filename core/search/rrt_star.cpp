#include "search/rrt_star.hpp"
#include "machine/drive_space.hpp"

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

// Nodes that lie ever farther along a path from the one that is nearest to the state: those to
// which one edge could lead from it, or with `direction` -1, from which one could come.
void add_beside(Shortlist &list, const Tree &tree, std::span<const NodeId> path,
                const FlatState &state, int direction) {
  // In swing times. A shorter edge cannot make up for an offset, and a longer one cannot cruise.
  constexpr double kShortest = 2;
  constexpr double kLongest = 16;
  constexpr double kGrowth = 1.5;
  const Vec3 travel = tree.machine().travel_coordinates(state);
  const auto distance = [&](NodeId id) {
    return travel_time(tree.machine(), tree[id].travel, travel);
  };
  const double swing = tree.machine().swing_time(state.position());
  ptrdiff_t at = std::ranges::min_element(path, {}, distance) - path.begin();
  if (path.empty() || distance(path[at]) > kLongest * swing) return;
  double time = 0;
  for (double wanted = kShortest * swing; wanted <= kLongest * swing;) {
    const ptrdiff_t next = at + direction;
    if (next < 0 || next == std::ssize(path)) break;
    time += tree[path[std::max(at, next)]].edge.duration;
    at = next;
    if (time < wanted) continue;
    list.add(path[at]);
    wanted = kGrowth * time;
  }
}

}  // namespace

RrtStar::RrtStar(std::shared_ptr<const Machine> machine, const Settings &settings)
    : settings_(settings), tree_(std::move(machine), settings.max_bytes) {
  // So that growing does not allocate; a longer path still works.
  constexpr size_t kLongPath = 1024;
  best_path_.reserve(kLongPath);
  recalled_.reserve(kLongPath);
  loans_.reserve(Shortlist::kMost);
}

void RrtStar::forget() {
  tree_.clear();
  goal_ = kNoNode;
  best_path_.clear();
  loans_.clear();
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
  loans_.clear();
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
  if (goal_ != kNoNode && tree_[tree_.root()].state != start) give_back();
  if (goal_ != kNoNode) make_room(2);
  tree_.index_some();
  if (goal_ == kNoNode || tree_[tree_.root()].state != start) tree_.set_root(tree_.add(start));
  if (goal_ == kNoNode || tree_[goal_].state != target) goal_ = tree_.add(target);
  samples_before_request_ = samples_;
  noted_cost_ = kInfinity;
  batch_steps_ = 0;
}

// The way that once came nearest to the target, whichever request it was for. Where that has these
// very ends, it is taken over as it is.
void RrtStar::recall_way() {
  const FlatState &target = tree_[goal_].state;
  const auto has_parent = [](const Node &node) { return node.parent != kNoNode; };
  const Neighbours nearest = tree_.near(target.position(), target.velocity(), 1, has_parent);
  recalled_.clear();
  if (nearest.ids().empty() || best_cost() < kInfinity) return;
  tree_.path_to(nearest.ids().front(), recalled_);
  const auto is_twin = [&](NodeId id, NodeId end) {
    return id != end &&
           tree_[id].state.difference(tree_[end].state) <= tree_.machine().length_tolerance();
  };
  if (is_twin(recalled_[0], tree_.root())) borrow(recalled_[1], tree_[recalled_[1]].edge);
  const Node &last = tree_[recalled_.back()];
  if (is_twin(recalled_.back(), goal_) && last.cost < kInfinity && best_cost() == kInfinity)
    tree_.attach(goal_, last.parent, last.edge);
}

void RrtStar::borrow(NodeId child, Edge edge) {
  const Node &node = tree_[child];
  if (node.parent != kNoNode) loans_.push_back({child, {node.parent, node.edge}});
  tree_.attach(child, tree_.root(), edge);
}

void RrtStar::give_back() {
  for (; !loans_.empty(); loans_.pop_back()) {
    const auto &[child, owner] = loans_.back();
    tree_.path_to(owner.node, recalled_);
    if (std::ranges::count(recalled_, child) == 0) tree_.attach(child, owner.node, owner.edge);
  }
}

void RrtStar::connect_ends(const Problem &problem) {
  // Nodes to try, from the last best path and from nearby. More delay a replan's first answer, and
  // fewer miss more ways to reuse the tree.
  constexpr int kFromPath = 16;
  constexpr int kNearest = 6;
  batch_steps_ = 0;
  recall_way();
  const BranchFinder links = finder(problem);
  const Node &root = tree_[tree_.root()];
  if (root.first_child == kNoNode) {
    Shortlist children;
    add_beside(children, tree_, recalled_, root.state, 1);
    add_spread(children, best_path_, kFromPath);
    const auto has_children = [](const Node &node) { return node.first_child != kNoNode; };
    children.add(
        tree_.near(root.state.position(), root.state.velocity(), kNearest, has_children).ids());
    for (const NodeId id : children.ids()) {
      if (const auto edge = links.shortcut(root.state, 0, id)) borrow(id, *edge);
    }
  }

  FlatState target = tree_[goal_].state;
  Shortlist parents;
  add_beside(parents, tree_, recalled_, target, -1);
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
  loans_.clear();  // rewiring builds on them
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
