#include "planner/wall_tracer.hpp"

#include <optional>
#include <vector>

namespace crane_core {
namespace {

struct CellCut {
  int axis;
  double at;
};

// At the face of `wanted` that cuts off the most. A much larger cell is halved instead, which keeps
// the tree shallow.
std::optional<CellCut> cut_towards(const Box &wanted, const Box &cell) {
  constexpr double kMuchLarger = 3;
  int axis = 0;
  if (cell.size().maxCoeff(&axis) > kMuchLarger * wanted.size().maxCoeff())
    return CellCut{axis, (cell.low[axis] + cell.high[axis]) / 2};
  const Vec3 below = wanted.low - cell.low;
  const Vec3 above = cell.high - wanted.high;
  if (!(below.cwiseMax(above).maxCoeff(&axis) > 0)) return std::nullopt;
  return CellCut{axis, below[axis] > above[axis] ? wanted.low[axis] : wanted.high[axis]};
}

}  // namespace

WallTracer::WallTracer(const ClearanceRule &rule, double erosion)
    : load_(rule, erosion), erosion_(erosion) {
  // A little under 1, and under 1 / sqrt(3) for the round part, so that the corners are blocked.
  constexpr double kOfBox = 0.95;
  constexpr double kOfRadius = 0.55;
  const Body &payload = load_.rule().machine.bodies()[kPayloadBody];
  margin_ = kOfBox * payload.inner.array() + kOfRadius * (payload.radius + load_.rule().clearance);
}

void WallTracer::trace_from(const Vec3 &position) {
  note_parts_in(Box{position, position}.grown(margin_).grown(2 * erosion_));
}

void WallTracer::note_parts_in(const Box &box) {
  const Box &workspace = load_.rule().machine.workspace();
  const double girth = margin_.minCoeff();
  // In girths. A smaller part blocks no more than a way that hits it would; and a larger one that
  // faces no axis would take thousands of cells.
  constexpr double kSmallest = 2;
  constexpr double kLargest = 400;
  // More would overrun a deadline in a finely divided mesh.
  int parts_left = 256;
  load_.rule().world.all_near(box, [&](const ConvexPart &part) {
    const double size = part.bounds.clipped(workspace).size().maxCoeff();
    if (part.bounds.overlaps(workspace) && size > kSmallest * girth && size < kLargest * girth &&
        known_.emplace(part.id, part.part).second) {
      waiting_.push_back(part);
    }
    return --parts_left > 0;
  });
}

// Blocks the leaf, splits it, or leaves it open. Returns whether it took a close look.
bool WallTracer::decide(CellMap &map, const ConvexPart &part, int leaf) const {
  const Box box = map[leaf].box;
  if (const std::optional<CellCut> cut = cut_towards(part.bounds.grown(margin_), box)) {
    map.split(leaf, cut->axis, cut->at);
    return false;
  }
  const Vec3 middle = (box.low + box.high) / 2;
  const double near = margin_.minCoeff() / 16;
  const Sweep sweep{{&middle, 1}, box.size() / 2};
  if (separate(part.solid, sweep, outward_hint(part, middle), near, near, near).gap >= near)
    return true;
  const Separation slack = load_.worst_corner(kPayloadBody, part, box, 0).slack;
  int axis = 0;
  const double depth = slack.normal.cwiseAbs().cwiseProduct(box.size()).maxCoeff(&axis);
  if (slack.gap < 0) {
    map[leaf].blocked_up_to = erosion_;
    map[leaf].obstacle = part.id;
  } else if (depth > margin_.minCoeff() / 2) {
    // A thinner cell that is still open lies where the part is eased.
    map.split(leaf, axis, middle[axis]);
  }
  return true;
}

// Every cell that the part itself touches. Returns the number of close looks.
int WallTracer::block(CellMap &map, const ConvexPart &part) const {
  int looks = 0;
  for (std::vector<int> cells = {0}; !cells.empty() && !map.is_crowded();) {
    const int cell = cells.back();
    cells.pop_back();
    if (!map[cell].box.overlaps(part.bounds) || map[cell].blocked_up_to >= erosion_) continue;
    if (map[cell].first_child == 0 && decide(map, part, cell)) ++looks;
    if (const int first = map[cell].first_child) cells.insert(cells.end(), {first + 1, first});
  }
  return looks;
}

bool WallTracer::step(CellMap &map) {
  // More would overrun a deadline.
  constexpr int kCellsPerStep = 48;
  if (waiting_.empty() || map.is_crowded()) return false;
  for (int work = 0; work < kCellsPerStep && !waiting_.empty(); ++work) {
    const ConvexPart part = waiting_.front();
    waiting_.pop_front();
    work += block(map, part);
    note_parts_in(part.bounds.grown(margin_));
  }
  return true;
}

}  // namespace crane_core
