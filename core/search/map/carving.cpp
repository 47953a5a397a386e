#include "search/map/carving.hpp"

#include <algorithm>
#include <optional>
#include <vector>

namespace crane_core {
namespace {

// Tests of a cell against a blocker, for one tile. More would overrun a deadline, and with fewer
// the same obstacles are looked up again and again.
constexpr int kTestsPerTile = 4000;
// What looking at a blocker's exact shape counts for.
constexpr int kTestsPerExactShape = 40;
// The map's depth is bounded by this for each tile, so that no recursion can overflow the stack.
constexpr int kDeepestCut = 48;

class Carver {
 public:
  Carver(const Survey &survey, std::span<const Blocker> blockers, CellTree &tree)
      : region_(cell_of(survey.region)),
        finest_(static_cast<float>(survey.finest)),
        nearness_(static_cast<float>(survey.nearness)),
        tree_(tree) {
    near_.reserve(4 * blockers.size());
    for (const Blocker &blocker : blockers) near_.push_back({&blocker, {}});
  }

  int run(const Cell &cell, CellTree::Id tile) {
    // However many blockers there are, a tile is cut a few times, or nothing would be gained.
    constexpr int kLeastRounds = 16;
    const int budget = std::max(kTestsPerTile, kLeastRounds * static_cast<int>(near_.size()));
    const int work = divide(cell, tile, 0, budget, 0);
    tree_[tile].is_tile = true;
    return work;
  }

 private:
  struct Near {
    const Blocker *blocker;
    Blocker::Contact contact;

    bool touches() const { return contact.gap < 0; }
  };
  struct Cut {
    int axis;
    float at;
  };

  // The parent's blockers are those in near_ from `first` on. Returns the work done.
  int divide(const Cell &cell, CellTree::Id id, size_t first, int budget, int depth) {
    const size_t last = near_.size();
    int work = static_cast<int>(last - first) + 1;
    bool is_touched = false;
    bool is_covered = false;
    for (size_t i = first; i < last && !is_covered; ++i) {
      const Near near{near_[i].blocker, near_[i].blocker->contact_with(cell, nearness_)};
      if (near.contact.gap < nearness_) near_.push_back(near);
      is_touched = is_touched || near.touches();
      if (near.touches() && !near.blocker->is_tight()) work += kTestsPerExactShape;
      is_covered = near.contact.overhang <= 0 && near.blocker->is_tight() &&
                   excess_of(cell, *near.blocker) <= 0;
    }
    const std::optional<Cut> cut =
        is_covered ? std::nullopt : choose_cut(cell, std::span(near_).subspan(last));
    if (!cut) {
      tree_[id].kind = is_touched ? CellTree::Kind::kShut : CellTree::Kind::kFree;
      tree_[id].is_tile = false;
    } else if (depth == 0 || (work < budget && depth < kDeepestCut)) {
      tree_[id].is_tile = false;
      const CellTree::Id lower = tree_.cut(id, CellTree::Kind::kCut, cut->axis, cut->at);
      work +=
          divide(cell.below(cut->axis, cut->at), lower, last, (budget - work) * 2 / 3, depth + 1);
      work += divide(cell.above(cut->axis, cut->at), lower + 1, last, budget - work, depth + 1);
    }
    near_.resize(last);
    return work;
  }

  // How far the cell sticks out of the blocker's bounds.
  static float excess_of(const Cell &cell, const Blocker &blocker) {
    return (blocker.bounds().low - cell.low).max(cell.high - blocker.bounds().high).maxCoeff();
  }

  // Nothing if the cell is free, or can count as shut.
  std::optional<Cut> choose_cut(const Cell &cell, std::span<const Near> near) const {
    // A cut at a face is exact and costs one cell, so less of a sliver is put up with there.
    constexpr float kFaceFactor = 4;
    const Blocker *cover = nullptr;
    float least = 0;
    for (const Near &each : near) {
      if (!each.touches()) continue;
      const float loss =
          std::max(each.contact.overhang, kFaceFactor * excess_of(cell, *each.blocker));
      if (cover == nullptr || loss < least) {
        cover = each.blocker;
        least = loss;
      }
    }
    if (cover == nullptr) return std::nullopt;
    std::optional<Blocker::Overhang> overhang;
    if (least <= cover->tolerance()) {
      overhang = cover->overhang_of(cell);
      const float loss = std::max(overhang->depth, least);
      if (loss <= 0 ||
          (loss <= cover->tolerance() && !may_hide_passage(cell, *cover, *overhang, near)))
        return std::nullopt;
    }
    if (const std::optional<Cut> cut = cut_at_face(cell, near)) return cut;
    if (!overhang) overhang = cover->overhang_of(cell);
    int axis = 0;
    const float most = (overhang->normal.abs() * cell.size()).maxCoeff(&axis);
    if (!(most > finest_ / 4)) return std::nullopt;
    return Cut{axis, cell.middle()[axis]};
  }

  // Whether something faces the cover from nearer than the sliver that would be lost.
  bool may_hide_passage(const Cell &cell, const Blocker &cover, const Blocker::Overhang &overhang,
                        std::span<const Near> near) const {
    const Point beyond_low = cover.bounds().low - cell.low;
    const Point beyond_high = cell.high - cover.bounds().high;
    const Point half = 0.5F * cell.size();
    const auto pinches = [&](float gap, const Blocker::Overhang &plane) {
      const Point &normal = plane.normal;
      // The cell across the passage may lose as much again.
      const float least = std::max(gap / 2, finest_ / 4);
      if (overhang.depth > least &&
          ((gap >= 0 && sum_of(overhang.normal * normal) < Blocker::kFacing) ||
           cover.overhang_facing(cell, plane) > least)) {
        return true;
      }
      // Between two faces along an axis there is a passage only if their bounds leave room.
      const float excess =
          (normal > 0.5F).select(beyond_low, (normal < -0.5F).select(beyond_high, 0.0F)).maxCoeff();
      return excess > std::max(gap / 2, -gap);
    };
    const float sliver = std::max(overhang.depth, excess_of(cell, cover));
    for (const Near &each : near) {
      if (each.blocker != &cover && each.contact.gap < 2 * sliver &&
          pinches(each.contact.gap, each.blocker->plane_towards(cell))) {
        return true;
      }
    }
    for (int axis = 0; axis < 3; ++axis) {
      if (region_.size()[axis] == 0) continue;
      const Point unit = point_of(Vec3::Unit(axis));
      const float below = cell.low[axis] - region_.low[axis];
      const float above = region_.high[axis] - cell.high[axis];
      if (below < 2 * sliver && pinches(below, {below + half[axis], unit})) return true;
      if (above < 2 * sliver && pinches(above, {above + half[axis], -unit})) return true;
    }
    return false;
  }

  // At a face of some blocker's bounds, if any runs through the cell.
  static std::optional<Cut> cut_at_face(const Cell &cell, std::span<const Near> near) {
    // Beside the share of the cut that a face covers. With more, free cells are cut up needlessly;
    // with less, the tree grows deep.
    constexpr float kWorthOfBalance = 0.5F;
    // Likewise for a cut that leaves one side free.
    constexpr float kWorthOfRoom = 2;
    const Point size = cell.size();
    const Point scale = (size > 0).select(size.inverse(), 0.0F);
    Cell all{cell.high, cell.low};
    for (const Near &each : near) {
      if (!each.touches()) continue;
      all = {all.low.min(each.blocker->bounds().low), all.high.max(each.blocker->bounds().high)};
    }
    std::optional<Cut> best;
    float best_worth = -1;
    for (const Near &each : near) {
      if (!each.touches()) continue;
      const Cell &bounds = each.blocker->bounds();
      // Its bounds touch it only at its corners, so a cut there settles little.
      const bool is_slanted = each.contact.overhang > each.blocker->tolerance();
      const Point shares = (size > 0).select(bounds.clipped(cell).size() * scale, 1.0F);
      for (int axis = 0; axis < 3; ++axis) {
        const float covered = shares[(axis + 1) % 3] * shares[(axis + 2) % 3];
        const auto offer = [&](float at, float outside, bool frees) {
          if (!(cell.low[axis] < at && at < cell.high[axis]) || (is_slanted && !frees)) return;
          const float share = outside * scale[axis];
          const float worth = covered + kWorthOfBalance * std::min(share, 1 - share) +
                              (frees ? kWorthOfRoom * share : 0);
          if (worth > best_worth) best = {axis, at};
          best_worth = std::max(best_worth, worth);
        };
        const float low = bounds.low[axis];
        const float high = bounds.high[axis];
        offer(low, low - cell.low[axis], low == all.low[axis]);
        offer(high, cell.high[axis] - high, high == all.high[axis]);
      }
    }
    return best;
  }

  Cell region_;
  float finest_;
  float nearness_;
  CellTree &tree_;
  std::vector<Near> near_;  // a stack of lists, one for each cell on the way down
};

}  // namespace

int carve(const Survey &survey, std::span<const Blocker> blockers, const Cell &cell,
          CellTree::Id tile, CellTree &tree) {
  return Carver(survey, blockers, tree).run(cell, tile);
}

}  // namespace crane_core
