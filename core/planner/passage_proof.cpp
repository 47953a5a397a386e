#include "planner/passage_proof.hpp"

#include <algorithm>

#include "certification/clearance_proof.hpp"

namespace crane_core {
namespace {

// Bounds the memory, and the time of one search.
size_t most_cells_for(const World &world) {
  constexpr size_t kInAnyWorld = 40000;
  constexpr size_t kPerObstacle = 40;
  constexpr size_t kEver = 500000;
  return std::min(kInAnyWorld + kPerObstacle * world.size(), kEver);
}

Piece line_of(const CellMap::Leg &leg) {
  return Piece::coasting({{leg.from, leg.to - leg.from, Vec3::Zero(), Vec3::Zero()}}, 1);
}

// A place where one body is blocked, and the parts that each block it there.
class Witness {
 public:
  // In the middle of where the line is blocked, since a cell is soonest blocked there.
  Witness(const ErodedLoad &load, int body, const Piece &line, double time)
      : load_(load), body_(body) {
    gather(line.position(time));
    if (parts_.empty()) return;
    const auto edge_towards = [&](double free) {
      constexpr int kHalvings = 8;
      double blocked = time;
      for (int i = 0; i < kHalvings; ++i) {
        const double middle = (blocked + free) / 2;
        (slack_at(parts_[0], line.position(middle)) < 0 ? blocked : free) = middle;
      }
      return blocked;
    };
    gather(line.position((edge_towards(0) + edge_towards(1)) / 2));
  }

  bool exists() const { return !parts_.empty(); }
  const Vec3 &position() const { return position_; }

  // The corner of a box that is farthest out of what one part blocks, for the best such part.
  struct Corner {
    const ConvexPart *part = nullptr;
    Vec3 position = Vec3::Zero();
    double slack = kInfinity;  // negative if the whole box is blocked
  };
  Corner worst_corner(const Box &box) const {
    Corner best;
    for (const ConvexPart &part : parts_) {
      const ErodedLoad::Corner worst = load_.worst_corner(body_, part, box, best.slack);
      if (!(worst.slack.gap >= best.slack)) best = {&part, worst.position, worst.slack.gap};
    }
    return best;
  }

  // The one along which that corner is farthest out, so that a flat wall needs few cells.
  int axis_to_split(const Box &box, const Corner &corner) const {
    const Vec3 size = box.size();
    const double slack = slack_at(*corner.part, corner.position);
    int axis = 0;
    if (slack < 0) {
      // Only an easing's zone keeps the cell open, and that is upright.
      size.head<2>().maxCoeff(&axis);
      return axis;
    }
    Vec3 gain;
    for (int i = 0; i < 3; ++i) {
      Vec3 moved = corner.position;
      moved[i] = (moved[i] + position_[i]) / 2;
      gain[i] = slack - slack_at(*corner.part, moved);
    }
    if (!(gain.maxCoeff(&axis) > 0) || size[axis] == 0) size.maxCoeff(&axis);
    return axis;
  }

 private:
  double slack_at(const ConvexPart &part, const Vec3 &position) const {
    return load_.slack(body_, part, position, {position, position}).gap;
  }

  void gather(const Vec3 &position) {
    // The deepest few. More seldom block a larger cell, and each costs time at every split.
    constexpr size_t kMostParts = 6;
    const ClearanceRule &rule = load_.rule();
    const Body &body = rule.machine.bodies()[body_];
    std::vector<std::pair<double, ConvexPart>> found;
    const auto look_at = [&](const ConvexPart &part) {
      if (const double slack = slack_at(part, position); slack < 0) found.emplace_back(slack, part);
      return true;
    };
    const SweptShape shape(rule.machine, body, FlatState::at_rest(position));
    rule.world.all_near(shape.core_bounds().grown(rule.margin_of(body)), look_at);
    for (const Body &part : rule.machine.parts()) {
      if (contains(rule.bodies_against(part), body_)) look_at(part.shape);
    }
    std::ranges::stable_sort(found, {}, [](const auto &entry) { return entry.first; });
    position_ = position;
    parts_.clear();
    for (size_t i = 0; i < std::min(found.size(), kMostParts); ++i)
      parts_.push_back(found[i].second);
  }

  const ErodedLoad &load_;
  int body_;
  Vec3 position_ = Vec3::Zero();
  std::vector<ConvexPart> parts_;
};

// Splits the cell until the part with the witness is blocked. False if the parts are too thin for
// that.
bool block_around(const Witness &witness, int within, double erosion, CellMap &map) {
  // More would make a cell smaller than rounding.
  constexpr int kMostSplits = 64;
  const auto mark = [&](int index) {
    CellMap::Cell &cell = map[index];
    Witness::Corner corner = witness.worst_corner(cell.box);
    if (corner.slack < 0 && cell.blocked_up_to < erosion) {
      cell.blocked_up_to = erosion;
      cell.obstacle = corner.part->id;
    }
    return corner;
  };
  for (int splits = 0; splits < kMostSplits && witness.exists(); ++splits) {
    const int leaf = map.leaf_at(witness.position(), within);
    const Witness::Corner corner = mark(leaf);
    if (map[leaf].blocked_up_to >= erosion) return true;
    const Box box = map[leaf].box;
    const int axis = witness.axis_to_split(box, corner);
    const int first = map.split(leaf, axis, (box.low[axis] + box.high[axis]) / 2);
    mark(map.leaf_at(witness.position(), leaf) == first ? first + 1 : first);
  }
  return false;
}

}  // namespace

PassageProof::PassageProof(const Problem &problem, const Vec3 &from, const Vec3 &to)
    : rule_(problem.clearance_rule()),
      map_(rule_.machine, problem.job().travel_height, most_cells_for(rule_.world)),
      walls_(rule_, cut_off_erosion(rule_)),
      from_(from),
      to_(to) {}

// Nearer than this to the critical size, cells would get tiny.
double PassageProof::with_doubt(double erosion) const {
  constexpr double kShareOfErosion = 0.02;
  constexpr double kShareOfGirth = 0.002;
  return (1 + kShareOfErosion) * erosion + kShareOfGirth * girth_of(rule_);
}

Task<Passage> PassageProof::run(double erosion) {
  // More would overrun a deadline.
  constexpr size_t kLegsPerStep = 16;
  const ErodedLoad load(rule_, erosion);
  const ErodedLoad smaller(rule_, with_doubt(erosion));
  for (int ways = 1; !map_.is_full(); ++ways) {
    map_.begin(from_, to_, erosion);
    while (map_.step()) co_await kPause;
    std::vector<CellMap::Leg> way = map_.way();
    if (way.empty()) co_return Passage::kClosed;
    bool is_free = true;
    for (size_t leg = 0; leg < way.size(); ++leg) {
      const Piece line = line_of(way[leg]);
      const auto hit = find_hit_of(bodies_, smaller.rule(), line, true);
      // Where the smaller load first touches, the other is well inside.
      if (hit && !block_around({load, hit->body, line, hit->time}, way[leg].cell, erosion, map_)) {
        co_return Passage::kUnknown;
      }
      if (hit && hit->body != kPayloadBody) blocked_bodies_[hit->obstacle] = hit->body;
      if (hit && hit->body == kPayloadBody) walls_.trace_from(line.position(hit->time));
      is_free = is_free && !hit;
      if (hit || (leg + 1) % kLegsPerStep == 0) co_await kPause;
    }
    if (is_free) {
      open_way_ = std::move(way);
      co_return load.is_simplified() ? Passage::kUnknown : Passage::kOpen;
    }
    // Ever more, since the first few ways often settle it.
    for (int step = 0; step < ways * ways && walls_.step(map_); ++step) co_await kPause;
  }
  co_return Passage::kUnknown;
}

Obstruction PassageProof::obstruction(Obstruction::Kind kind, double erosion) {
  const ErodedLoad load(rule_, erosion);
  const BodySet suspects =
      kind == Obstruction::Kind::kRope ? bodies_ & ~(1U << kPayloadBody) : bodies_;
  const auto of_body = [&](int body, ObstacleId obstacle, const Vec3 &position) {
    const Obstruction::Kind named = body >= kFirstPartBody ? Obstruction::Kind::kPart : kind;
    return Obstruction{named, obstacle, 0, position, std::nullopt, body};
  };
  size_t leg = open_way_.size();
  while (leg > 0 && !map_.has_reached(open_way_[--leg].from)) continue;
  for (; leg < open_way_.size(); ++leg) {
    const Piece line = line_of(open_way_[leg]);
    const auto hit = find_hit_of(suspects, load.rule(), line, true);
    if (hit) return of_body(hit->body, hit->obstacle, line.position(hit->time));
  }
  const CellMap::Cell &cell = map_[std::max(map_.barrier(), 0)];
  int body = kind == Obstruction::Kind::kRope ? kRopeBody : kPayloadBody;
  if (const auto known = blocked_bodies_.find(cell.obstacle); known != blocked_bodies_.end()) {
    body = known->second;
  }
  return of_body(body, cell.obstacle, (cell.box.low + cell.box.high) / 2);
}

}  // namespace crane_core
