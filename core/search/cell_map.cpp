#include "search/cell_map.hpp"

#include <algorithm>
#include <utility>

namespace crane_core {
namespace {

Vec3 middle_of(const Box &box) { return (box.low + box.high) / 2; }

}  // namespace

CellMap::CellMap(const Machine &machine, double least_height, size_t most_cells)
    : pace_(machine.top_speed().cwiseInverse()),
      most_cells_(most_cells),
      cells_{{machine.workspace()}} {
  Box &all = cells_[0].box;
  all.low.z() = std::clamp(least_height, all.low.z(), all.high.z());
}

int CellMap::leaf_at(const Vec3 &position, int cell) const {
  const Vec3 inside = cells_[cell].box.clamp(position);
  while (const int first = cells_[cell].first_child) {
    cell = cells_[first].box.overlaps({inside, inside}) ? first : first + 1;
  }
  return cell;
}

// A way through an edge or a corner touches every cell around it, so faces are enough.
bool CellMap::share_a_face(const Box &a, const Box &b) const {
  const auto extents = [](const Box &box) { return (box.size().array() > 0).count(); };
  return a.overlaps(b) && extents(a.clipped(b)) + 1 >= extents(cells_[0].box);
}

int CellMap::split(int leaf, int axis, double at) {
  const auto first = static_cast<int>(cells_.size());
  const std::vector<int> neighbours = std::exchange(cells_[leaf].neighbours, {});
  for (const int half : {0, 1}) {
    Cell child = cells_[leaf];
    (half == 0 ? child.box.high : child.box.low)[axis] = at;
    child.neighbours = {first + 1 - half};
    for (const int other : neighbours) {
      std::erase(cells_[other].neighbours, leaf);
      if (!share_a_face(child.box, cells_[other].box)) continue;
      child.neighbours.push_back(other);
      cells_[other].neighbours.push_back(first + half);
    }
    cells_.push_back(std::move(child));
  }
  cells_[leaf].first_child = first;
  return first;
}

void CellMap::begin(const Vec3 &from, const Vec3 &to, double erosion) {
  visits_.assign(cells_.size(), {});
  open_ = {};
  to_ = to;
  goal_ = leaf_at(to);
  erosion_ = erosion;
  barrier_ = -1;
  barrier_detour_ = kInfinity;
  const int start = leaf_at(from);
  visits_[start] = {0, -1, from};
  open_.emplace(0, start);
}

bool CellMap::step() {
  // More would overrun a deadline.
  constexpr int kCellsPerStep = 128;
  // Any way will do, and a greedier search finds one sooner.
  constexpr double kGreed = 2;
  for (int done = 0; done < kCellsPerStep; ++done) {
    if (open_.empty()) return false;
    const int cell = open_.top().second;
    open_.pop();
    if (std::exchange(visits_[cell].is_settled, true)) continue;
    if (cell == goal_) return false;
    for (const int next : cells_[cell].neighbours) {
      if (visits_[next].is_settled) continue;
      const Vec3 entry = middle_of(cells_[cell].box.clipped(cells_[next].box));
      const double reached = visits_[cell].reached + time(visits_[cell].entry, entry);
      const double estimate = reached + kGreed * time(entry, to_);
      if (cells_[next].blocked_up_to >= erosion_) {
        if (estimate < barrier_detour_) barrier_ = next;
        barrier_detour_ = std::min(barrier_detour_, estimate);
      } else if (reached < visits_[next].reached) {
        visits_[next] = {reached, cell, entry};
        open_.emplace(estimate, next);
      }
    }
  }
  return true;
}

std::vector<CellMap::Leg> CellMap::way() const {
  if (!visits_[goal_].is_settled) return {};
  std::vector<Leg> way;
  for (int cell = goal_; cell >= 0; cell = visits_[cell].parent) {
    way.push_back({visits_[cell].entry, way.empty() ? to_ : way.back().from, cell});
  }
  std::ranges::reverse(way);
  return way;
}

}  // namespace crane_core
