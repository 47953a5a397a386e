#include "search/map/wavefront.hpp"

#include <algorithm>

#include "certification/certify.hpp"

namespace crane_core {
namespace {

using LabelKind = Wavefront::Label::Kind;

// Time alone leaves the axes with slack free to wander, so the time that each spends moving counts
// by this share too. Much more would prefer short routes to quick ones.
constexpr float kMovingWeight = 0.04F;
// Factors on the estimate of what is left. The first only breaks the many ties. With less than the
// second a search in clutter looks everywhere, and with more its route is needlessly long.
constexpr float kThorough = 1.002F;
constexpr float kGreed = 1.6F;
// Ways into one cell that a thorough search follows. More seldom gain anything.
constexpr int kLabelsPerCell = 3;

// Bounds the memory of one search, to about 120 MiB. It then gives up.
constexpr size_t kMostLabels = size_t{1} << 20U;

// In the units of Wavefront::kWorkPerStep.
constexpr int kWorkPerCell = 12;
constexpr int kWorkPerNeighbour = 3;
constexpr int kWorkPerLine = 100;

}  // namespace

Wavefront::Wavefront(const Problem &problem, FreeSpace &map, const Vec3 &from, const Vec3 &to,
                     const Vec3 &speed, bool is_greedy)
    : problem_(problem),
      map_(map),
      from_(from),
      to_(to),
      is_greedy_(is_greedy),
      speed_(point_of(speed)),
      pace_(point_of(speed.cwiseInverse())),
      allowed_(map.region()),
      target_(point_of(to)),
      near_target_(surroundings_of(target_)),
      slack_(static_cast<float>(map.survey().finest) / speed_.maxCoeff()) {
  const double lowest = problem.job().travel_height;
  if (lowest > allowed_.low.z()) {
    const float above = std::nextafter(static_cast<float>(lowest), allowed_.high.z());
    allowed_.low.z() = std::min(above, allowed_.high.z());
  }
  flat_axes_ = static_cast<int>((allowed_.size() == 0).count());
  if (!map.survey().has_room()) return;
  const Point start = point_of(from);
  push({surroundings_of(start), {start, start}, start, 0, kNoLabel, kNoLabel, 0, LabelKind::kEnd});
}

// An end may be within the clearance, or in a sliver that the map leaves out. A straight line then
// joins it to a free cell beside it, or above it if it is in a slot.
Cell Wavefront::surroundings_of(const Point &end) const {
  const Survey &survey = map_.survey();
  const Point inside = map_.region().clamp(end);
  Cell around =
      Cell{inside, inside}.grown(point_of(Vec3::Constant(2 * survey.coarsest + survey.clearance)));
  around.high.z() = map_.region().high.z();
  return around;
}

// The soonest that the way to one label can be anywhere in the gate.
Wavefront::Label Wavefront::moved(int from, const Cell &gate) const {
  Label label = labels_[from];
  const float time = (label.reach.distance_to(gate) * pace_).maxCoeff();
  const Cell grown = label.reach.grown(time * speed_);
  const Point point = gate.clamp(label.point);
  label.reach = {gate.clamp(grown.low), gate.clamp(grown.high)};
  label.cost += time + kMovingWeight * sum_of((point - label.point).abs() * pace_);
  label.point = point;
  label.parent = from;
  label.next = kNoLabel;
  label.is_expanded = false;
  return label;
}

float Wavefront::cost_between(const Label &from, const Label &to) const {
  return (from.reach.distance_to(to.reach) * pace_).maxCoeff() +
         kMovingWeight * sum_of((from.point - to.point).abs() * pace_);
}

void Wavefront::push(const Label &label) {
  const float left = (label.reach.distance_to({target_, target_}) * pace_).maxCoeff() +
                     kMovingWeight * sum_of((target_ - label.point).abs() * pace_);
  const auto index = static_cast<int>(labels_.size());
  labels_.push_back(label);
  open_.push_back({label.cost + (is_greedy_ ? kGreed : kThorough) * left, index});
  std::push_heap(open_.begin(), open_.end());
}

// Whether another way into its cell gets everywhere as soon, or enough ways have been followed.
bool Wavefront::is_needless(const Label &label, bool counts_waiting) const {
  int followed = 0;
  for (int index = first_labels_[label.node]; index != kNoLabel; index = labels_[index].next) {
    const Label &other = labels_[index];
    if (!other.is_expanded && !counts_waiting) continue;
    if (other.is_expanded && ++followed == (is_greedy_ ? 1 : kLabelsPerCell)) return true;
    const Point lack = (other.reach.low - label.reach.low).max(label.reach.high - other.reach.high);
    const float catching_up = (lack * pace_).maxCoeff() +
                              kMovingWeight * sum_of((other.point - label.point).abs() * pace_);
    if (other.cost + catching_up <= label.cost + slack_) return true;
  }
  return false;
}

// Offers ways from a label into its neighbours below that node. Returns the work done.
int Wavefront::spread(int from, FreeSpace::Id node, const Cell &cell) {
  const Cell source = labels_[from].cell.clipped(allowed_);
  const bool is_end = labels_[from].kind == LabelKind::kEnd;
  const FreeSpace::Id own = labels_[from].node;
  first_labels_.resize(map_.size(), kNoLabel);
  int work = kWorkPerCell;
  map_.visit_near(source, node, cell, [&](FreeSpace::Id id, const Cell &next, bool is_tile) {
    Cell gate = source.clipped(next);
    // A way through an edge or a corner is of no use.
    if (!is_end && (id == own || (gate.size() <= 0).count() > flat_axes_ + 1)) return;
    work += kWorkPerNeighbour;
    if (is_end && !is_tile) gate.low = gate.high = gate.clamp(labels_[from].point);
    Label label = moved(from, gate);
    label.cell = next;
    label.node = id;
    label.kind = is_tile ? LabelKind::kTile : LabelKind::kFreeCell;
    // A line from the end is checked only once it is needed, so it must not rule out other ways.
    if (!is_tile && !is_end) {
      if (is_needless(label, true)) return;
      label.next = std::exchange(first_labels_[id], static_cast<int>(labels_.size()));
    }
    push(label);
  });
  return work;
}

int Wavefront::expand(int index) {
  const Label label = labels_[index];
  const auto is_joined = [&](const Vec3 &end, const Point &point) {
    const Vec3 place = problem_.machine().nearest_rest(snapped_to(end, position_of(point)));
    return place == end || is_line_free(problem_, end, place);
  };
  if (label.kind == LabelKind::kEnd) return spread(index, CellTree::kRoot, map_.region());
  if (label.kind == LabelKind::kTile) {
    const int work = map_.open(problem_.world(), label.node, label.cell);
    return work + spread(label.parent, label.node, label.cell);
  }
  if (label.kind == LabelKind::kGoal) {
    if (goal_ != kNoLabel) return 0;
    if (is_joined(to_, label.cell.low)) goal_ = index;
    return kWorkPerLine;
  }
  if (is_needless(label, false)) return 1;
  int work = 0;
  if (labels_[label.parent].kind == LabelKind::kEnd) {
    work = kWorkPerLine;
    if (!is_joined(from_, label.point)) return work;
    labels_[index].next = std::exchange(first_labels_[label.node], index);
  }
  labels_[index].is_expanded = true;
  if (const Cell cell = label.cell.clipped(allowed_); cell.touches(near_target_)) {
    // The goal's cell is the place from which a line leads to the target.
    const Point exit = cell.clamp(target_);
    Label goal = moved(index, {exit, exit});
    goal.cell = {exit, exit};
    goal.kind = LabelKind::kGoal;
    push(goal);
  }
  return work + spread(index, CellTree::kRoot, map_.region());
}

bool Wavefront::step(double bound) {
  const int goal = goal_;
  for (int work = 0; work < kWorkPerStep;) {
    if (open_.empty() || open_.front().estimate > bound || labels_.size() > kMostLabels)
      return false;
    std::pop_heap(open_.begin(), open_.end());
    const int index = open_.back().label;
    open_.pop_back();
    work += expand(index);
    if (goal_ != goal) break;
  }
  return true;
}

int Wavefront::best_in(FreeSpace::Id node) const {
  int best = kNoLabel;
  if (node >= first_labels_.size()) return best;
  for (int index = first_labels_[node]; index != kNoLabel; index = labels_[index].next) {
    if (labels_[index].is_expanded &&
        (best == kNoLabel || labels_[index].cost < labels_[best].cost))
      best = index;
  }
  return best;
}

void Wavefront::trace(int label, std::vector<Cell> &gates) const {
  if (labels_[label].kind == LabelKind::kGoal) gates.push_back({target_, target_});
  for (; label != kNoLabel; label = labels_[label].parent) {
    const Label &here = labels_[label];
    const bool is_point = here.parent == kNoLabel || labels_[here.parent].kind == LabelKind::kEnd;
    gates.push_back(is_point ? here.reach
                             : here.cell.clipped(labels_[here.parent].cell).clipped(allowed_));
  }
}

}  // namespace crane_core
