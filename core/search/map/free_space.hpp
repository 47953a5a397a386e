// Where a resting load, its rope and a gantry's parts are free, as boxes in a k-d tree. It is made
// tile by tile where searches go, kept between requests, and repaired near edits. It only guides: a
// route through it still needs a certificate, and it may miss a very narrow passage.
#pragma once

#include <array>
#include <optional>

#include "problem/problem.hpp"
#include "search/map/cell_tree.hpp"
#include "search/map/survey.hpp"

namespace crane_core {

class FreeSpace {
 public:
  using Id = CellTree::Id;

  // An obstacle has come to fill this box, or has left it. Searches under way see no change.
  void note_edit(const Box &box);
  // Tiles then count as unopened, though they need not be made again. So a search takes the same
  // steps as on a new map, and gives the same bits.
  void forget_searches() { ++epoch_; }
  // Makes it the map of the problem's crane and world. No search may go on from before.
  void catch_up(const Problem &problem);

  const Survey &survey() const { return *survey_; }
  const Cell &region() const { return region_; }
  size_t size() const { return tree_.size(); }
  // The sum of all that `open` has returned.
  uint64_t work() const { return work_; }

  // Calls visit(id, cell, is_tile) for the free cells and unopened tiles that touch `around`, below
  // the node `id` whose cell is given.
  template <class Visit>
  void visit_near(const Cell &around, Id id, Cell cell, Visit &&visit) const {
    while (true) {
      const CellTree::Node &node = tree_[id];
      if (node.is_tile && node.epoch != epoch_) return visit(id, cell, true);
      if (node.kind == CellTree::Kind::kFree) return visit(id, cell, false);
      if (!node.has_children()) return;
      if (around.high[node.axis] < node.at) {
        cell.high[node.axis] = node.at;
        id = node.lower;
        continue;
      }
      if (around.low[node.axis] <= node.at)
        visit_near(around, node.lower, cell.below(node.axis, node.at), visit);
      cell.low[node.axis] = node.at;
      id = node.lower + 1;
    }
  }

  // Returns the work that making the tile takes, in tests of a cell against an obstacle, even if it
  // was made earlier; 0 if it is open already.
  int open(const World &world, Id tile, const Cell &cell);

 private:
  void make(const World &world, Id tile, const Cell &cell);
  void repair(const Box &edit, Id id, const Cell &cell);

  std::optional<Survey> survey_;
  Cell region_{};
  CellTree tree_;
  // Not a vector, since an edit that has been made must not fail. The last holds any more.
  std::array<Box, 64> edits_;
  size_t edit_count_ = 0;
  uint32_t epoch_ = 1;
  uint64_t work_ = 0;
};

}  // namespace crane_core
