#include "search/map/free_space.hpp"

#include <algorithm>
#include <tuple>
#include <vector>

#include "search/map/carving.hpp"

namespace crane_core {
namespace {

using Kind = CellTree::Kind;

// Near one tile. With more, an edit undoes more work; with fewer, tiles cut up the free cells.
constexpr size_t kMostPartsNearTile = 32;
// Setting up a blocker takes about as long as so many tests against it.
constexpr int kWorkPerBlocker = 12;
// Bounds the memory of the map, to 64 MiB. Beyond it, tiles count as shut.
constexpr size_t kMostMapNodes = size_t{1} << 22U;

// Calls visit(part) for the parts near the box until one call returns false. It takes a small group
// of an assembly's parts as one box, so that a finely divided mesh costs no more than a coarse one.
template <class Visit>
bool all_coarse_parts(const World &world, const Box &box, double grain, Visit visit) {
  const auto meets = [&](const Box &bounds) { return bounds.overlaps(box); };
  return world.all_obstacles(meets, [&](const Obstacle &obstacle) {
    if (obstacle.assembly() == nullptr) return visit(obstacle.whole());
    const Placement placement(obstacle.whole().solid);
    const BoxTree &tree = obstacle.assembly()->tree();
    ConvexPart part = obstacle.whole();
    const auto descend = [&](const auto &self, BoxTree::NodeId node) -> bool {
      if (!meets(placement.bounds_of(tree.box(node)))) return true;
      if (tree.box(node).size().maxCoeff() <= grain) {
        obstacle.shape_group(node, placement, part);
        return visit(part);
      }
      if (!tree.is_leaf(node))
        return self(self, BoxTree::first_child(node)) && self(self, tree.second_child(node));
      return std::ranges::all_of(tree.numbers(node), [&](uint32_t number) {
        obstacle.shape_part(number, placement, part);
        return !meets(part.bounds) || visit(part);
      });
    };
    return descend(descend, BoxTree::kRoot);
  });
}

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
  if (!survey_->neighbourhood_of(cell).overlaps(edit)) return;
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
  return tree_[tile].work;
}

void FreeSpace::make(const World &world, Id tile, const Cell &cell) {
  const Survey &survey = *survey_;
  const Box neighbourhood = survey.neighbourhood_of(cell);
  // Halving a tile that is small beside its neighbourhood would leave as many parts near it.
  const Point margin = point_of(neighbourhood.size()) - cell.size();
  int axis = 0;
  const bool can_halve = (cell.size() - margin).head<2>().maxCoeff(&axis) > 0;
  size_t count = 0;
  const auto has_room = [&](const ConvexPart &) { return ++count <= kMostPartsNearTile; };
  if (tree_.size() >= kMostMapNodes) {
    tree_.clear(tile);
    tree_[tile].kind = Kind::kShut;
  } else if (can_halve && !all_coarse_parts(world, neighbourhood, survey.grain, has_room)) {
    if (!tree_[tile].is_stale) tree_.cut(tile, Kind::kCrowded, axis, cell.middle()[axis]);
    tree_[tile].is_stale = false;
    tree_[tile].work = 2 * kMostPartsNearTile;
  } else {
    std::vector<ConvexPart> parts;
    parts.reserve(count);
    all_coarse_parts(world, neighbourhood, survey.grain, [&](const ConvexPart &part) {
      parts.push_back(part);
      return true;
    });
    // The world's own order depends on the order of edits.
    std::vector<const ConvexPart *> sorted(parts.size());
    std::ranges::transform(parts, sorted.begin(), [](const ConvexPart &part) { return &part; });
    std::ranges::sort(sorted, {},
                      [](const ConvexPart *part) { return std::tuple(part->id, part); });
    std::vector<Blocker> blockers;
    blockers.reserve(2 * parts.size());
    for (const ConvexPart *part : sorted) add_blockers(survey, *part, blockers);
    tree_.clear(tile);
    const int work = carve(survey, blockers, cell, tile, tree_) +
                     kWorkPerBlocker * static_cast<int>(blockers.size());
    tree_[tile].work = static_cast<uint16_t>(std::min<int>(work, UINT16_MAX));
  }
}

}  // namespace crane_core
