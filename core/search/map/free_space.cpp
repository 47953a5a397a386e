#include "search/map/free_space.hpp"

#include <algorithm>

#include "search/map/carving.hpp"
#include "search/map/surroundings.hpp"

namespace crane_core {
namespace {

using Kind = CellTree::Kind;

// Near one tile. With more, an edit undoes more work; with fewer, tiles cut up the free cells.
constexpr size_t kMostPartsNearTile = 32;
// Setting up a blocker takes about as long as so many tests against it.
constexpr int kWorkPerBlocker = 12;
// Bounds the memory of the map, to 64 MiB. Beyond it, tiles count as shut.
constexpr size_t kMostMapNodes = size_t{1} << 22U;

}  // namespace

void FreeSpace::note_edit(const Box &box) {
  if (!survey_ || box.empty()) return;
  if (edit_count_ < edits_.size()) edits_[edit_count_++] = {};
  edits_[edit_count_ - 1].include(box);
}

void FreeSpace::catch_up(const Problem &problem) {
  const Survey survey(problem.machine(), problem.clearance_rule().clearance);
  if (survey_ != survey || tree_.size() >= kMostMapNodes) {
    tree_ = {};
    survey_ = survey;
    region_ = cell_of(survey.region);
  }
  for (; edit_count_ > 0; --edit_count_) repair(edits_[edit_count_ - 1], CellTree::kRoot, region_);
}

// Whether a tile is crowded is decided anew, so that the map never depends on the order of edits.
void FreeSpace::repair(const Box &edit, Id id, const Cell &cell) {
  if (!survey_->is_near(cell, edit)) return;
  CellTree::Node &node = tree_[id];
  if (node.kind != Kind::kCrowded) return tree_.clear(id);
  node.is_stale = true;
  node.epoch = 0;
  repair(edit, node.lower, cell.below(node.axis, node.at));
  repair(edit, node.lower + 1, cell.above(node.axis, node.at));
}

int FreeSpace::open(const World &world, Id tile, const Cell &cell) {
  if (tree_[tile].epoch == epoch_) return 0;
  if (tree_[tile].kind == Kind::kUnknown || tree_[tile].is_stale) {
    try {
      make(world, tile, cell);
    } catch (...) {
      tree_.clear(tile);
      throw;
    }
  }
  tree_[tile].epoch = epoch_;
  work_ += tree_[tile].work;
  return tree_[tile].work;
}

void FreeSpace::make(const World &world, Id tile, const Cell &cell) {
  // Halving a tile that is smaller than this many of its neighbourhood's margins would leave nearly
  // as many parts near it.
  constexpr float kLeastMargins = 2;
  const Survey &survey = *survey_;
  const Point margin = point_of(survey.neighbourhood_of(cell).size()) - cell.size();
  int axis = 0;
  const bool can_halve = (cell.size() - kLeastMargins * margin).head<2>().maxCoeff(&axis) > 0;
  if (tree_.size() >= kMostMapNodes) {
    tree_.clear(tile);
    tree_[tile].kind = Kind::kShut;
  } else if (can_halve && has_more_parts_near(world, survey, cell, kMostPartsNearTile)) {
    if (!tree_[tile].is_stale) tree_.cut(tile, Kind::kCrowded, axis, cell.middle()[axis]);
    tree_[tile].is_stale = false;
    tree_[tile].work = 2 * kMostPartsNearTile;
  } else {
    const Surroundings surroundings(world, survey, cell);
    tree_.clear(tile);
    const int work = carve(survey, surroundings.blockers(), cell, tile, tree_) +
                     kWorkPerBlocker * static_cast<int>(surroundings.blockers().size());
    tree_[tile].work = static_cast<uint16_t>(std::min<int>(work, UINT16_MAX));
  }
}

}  // namespace crane_core
