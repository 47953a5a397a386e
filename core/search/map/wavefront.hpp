// A* through the free cells, in drive time. Each axis has its own drive, so the places that can be
// reached by some time form a box, and a chain of cells is timed exactly by growing that box.
#pragma once

#include <deque>
#include <vector>

#include "search/map/free_space.hpp"

namespace crane_core {

class Wavefront {
 public:
  static constexpr int kNoLabel = -1;
  // Work is counted in tests of a cell against an obstacle, of about 20 ns each. More in one
  // iteration would overrun a deadline.
  static constexpr int kWorkPerStep = 4000;

  // One way of getting into a cell.
  struct Label {
    Cell cell;
    Cell reach;   // where on its boundary the load can be soonest
    Point point;  // where it is if no axis moves before it must
    float cost;   // that time, and a little for how far each axis has moved
    int parent;
    int next;  // in the same cell
    FreeSpace::Id node;
    enum class Kind : uint8_t { kEnd, kFreeCell, kTile, kGoal } kind;
    bool is_expanded = false;
  };

  // Each axis moves at up to its `speed`. A greedy search finds some way sooner. Keeps references.
  Wavefront(const Problem &problem, FreeSpace &map, const Vec3 &from, const Vec3 &to,
            const Vec3 &speed, bool is_greedy);

  // One iteration, which ends early if it finds the first way. False once none is left that could
  // cost less than `bound`.
  bool step(double bound);

  // The label of the first way that it has found.
  int goal() const { return goal_; }
  const std::deque<Label> &labels() const { return labels_; }
  // The cheapest that was expanded in that cell.
  int best_in(FreeSpace::Id node) const;
  // Appends the boxes that a way to that label must pass, from the label back to the start.
  void trace(int label, std::vector<Cell> &gates) const;
  // What it costs to get from one label's place to another's within a cell.
  float cost_between(const Label &from, const Label &to) const;

 private:
  struct Entry {
    float estimate;
    int label;

    // Among equals the newest goes first, which is the one farthest along.
    bool operator<(const Entry &other) const {
      return estimate > other.estimate || (estimate == other.estimate && label < other.label);
    }
  };

  Cell surroundings_of(const Point &end) const;
  Label moved(int from, const Cell &gate) const;
  void push(const Label &label);
  bool is_needless(const Label &label, bool counts_waiting) const;
  int spread(int from, FreeSpace::Id node, const Cell &cell);
  int expand(int index);

  const Problem &problem_;
  FreeSpace &map_;
  Vec3 from_;
  Vec3 to_;
  bool is_greedy_;
  Point speed_;
  Point pace_;
  Cell allowed_;
  Point target_;
  Cell near_target_;
  float slack_;  // in seconds; a label must gain more than this to be worth following
  int flat_axes_ = 0;
  std::deque<Label> labels_;       // a vector would overrun a deadline each time it grew
  std::vector<int> first_labels_;  // by node
  std::vector<Entry> open_;
  int goal_ = kNoLabel;
};

}  // namespace crane_core
