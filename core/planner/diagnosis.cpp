#include "planner/diagnosis.hpp"

#include <algorithm>

#include "certification/clearance_proof.hpp"
#include "refinement/contacts.hpp"
#include "search/cell_map.hpp"

namespace crane_core {
namespace {

// From the middle of the load to the edge of its clearance, where it is thinnest.
double girth_of(const ClearanceRule &rule) {
  const Payload &payload = rule.machine.payload();
  return rule.clearance + payload.radius + payload.half_size.minCoeff();
}

// The load and its clearance, smaller by so much all round.
class ErodedLoad {
 public:
  ErodedLoad(const ClearanceRule &rule, double erosion)
      : machine_(
            rule.machine.with_payload(eroded(rule.machine.payload(), erosion - rule.clearance))),
        rule_{*machine_, rule.world, std::max(0.0, rule.clearance - erosion), rule.easings} {}

  const ClearanceRule &rule() const { return rule_; }

  // How much more than it must the body keeps from the part, anywhere in `centers`. Where that is
  // negative is a convex set, so a cell is blocked if its corners are.
  double slack(int index, const ConvexPart &part, const Vec3 &position, const Box &centers) const {
    const Body &body = machine_->bodies()[index];
    const Pose pose = resting_pose(*machine_, position);
    const Sweep sweep{std::span(pose.position).subspan(body.first_anchor, body.anchor_count),
                      body.half_size};
    const double tolerance = machine_->length_tolerance();
    double required = rule_.clearance;
    for (const Easing &easing : rule_.easings) {
      if (easing.zone_meets(centers))
        required = std::min(required, easing.gap_for(part, tolerance));
    }
    const Separation found = separate(part.solid, sweep, outward_hint(part, position), kInfinity,
                                      -kInfinity, kSeparationPrecision * tolerance);
    return found.gap - body.radius - required + 2 * tolerance;
  }

 private:
  static Payload eroded(Payload payload, double erosion) {
    if (erosion <= 0) return payload;
    payload.half_size =
        (payload.half_size.array() - std::max(0.0, erosion - payload.radius)).max(0);
    payload.radius = std::max(0.0, payload.radius - erosion);
    return payload;
  }

  std::shared_ptr<const Machine> machine_;
  ClearanceRule rule_;
};

Piece line_between(const Vec3 &from, const Vec3 &to) {
  return Piece::coasting({{from, to - from, Vec3::Zero(), Vec3::Zero()}}, 1);
}

enum class Passage { kOpen, kClosed, kUnknown };

// Looks for a way through the open cells, and splits those where it is blocked until one is blocked
// throughout; and so on until a way is free or none is left.
class PassageProof {
 public:
  PassageProof(const Problem &problem, const Vec3 &from, const Vec3 &to, BodySet bodies)
      : rule_(problem.clearance_rule()),
        map_(rule_.machine),
        from_(from),
        to_(to),
        bodies_(bodies) {}

  // Closed at `erosion`, or open at a little more.
  Task<Passage> run(double erosion) {
    // Of the girth and of the erosion. Nearer than this to the critical size, cells would get tiny.
    constexpr double kLeastDoubt = 0.002;
    constexpr double kDoubt = 0.02;
    // Bounds the memory, and the time of one search.
    constexpr size_t kMostCells = 40000;
    const ErodedLoad load(rule_, erosion);
    const ErodedLoad smaller(rule_, (1 + kDoubt) * erosion + kLeastDoubt * girth_of(rule_));
    while (map_.size() < kMostCells) {
      map_.begin(from_, to_, erosion);
      while (map_.step()) co_await kPause;
      const std::vector<Vec3> way = map_.way();
      if (way.empty()) co_return Passage::kClosed;
      bool is_free = true;
      for (size_t leg = 1; leg < way.size(); ++leg) {
        constexpr size_t kLegsPerStep = 16;  // more would overrun a deadline
        const Piece line = line_between(way[leg - 1], way[leg]);
        const auto hit = find_hit_of(bodies_, smaller.rule(), line, false);
        if (hit && !block(load, erosion, line, *hit)) co_return Passage::kUnknown;
        is_free = is_free && !hit;
        if (hit || leg % kLegsPerStep == 0) co_await kPause;
      }
      if (is_free) co_return Passage::kOpen;
    }
    co_return Passage::kUnknown;
  }

  // After a run that found it closed.
  Obstruction obstruction(Obstruction::Kind kind, double shortfall) {
    const CellMap::Cell &cell = map_[std::max(map_.barrier(), 0)];
    return {kind, cell.obstacle, shortfall, (cell.box.low + cell.box.high) / 2};
  }

 private:
  struct Witness {
    ConvexPart part;
    Vec3 position;
    double slack;
  };

  // The middle of where the line is blocked by one part, since a cell is soonest blocked there.
  std::optional<Witness> witness_of(const ErodedLoad &load, const Piece &line,
                                    const Hit &hit) const {
    const Vec3 first = line.position(hit.time);
    const Body &body = rule_.machine.bodies()[hit.body];
    Box reach;
    const Pose pose = resting_pose(rule_.machine, first);
    for (int i = body.first_anchor; i < body.end_anchor(); ++i) reach.include(pose.position[i]);
    std::optional<Witness> worst;
    rule_.world.all_near(load.rule().reach_of(body, reach), [&](const ConvexPart &part) {
      const double slack = load.slack(hit.body, part, first, {first, first});
      if (!worst || slack < worst->slack) worst = {part, first, slack};
      return true;
    });
    if (!worst) return worst;
    const auto is_blocked = [&](double time) {
      const Vec3 position = line.position(time);
      return load.slack(hit.body, worst->part, position, {position, position}) < 0;
    };
    const auto edge_towards = [&](double free) {
      constexpr int kHalvings = 8;
      double blocked = hit.time;
      for (int i = 0; i < kHalvings; ++i) {
        const double middle = (blocked + free) / 2;
        (is_blocked(middle) ? blocked : free) = middle;
      }
      return blocked;
    };
    const double middle = (edge_towards(0) + edge_towards(1)) / 2;
    worst->position = line.position(middle);
    return is_blocked(middle) ? worst : std::nullopt;
  }

  // The axis along which the cell reaches farthest out of what the part blocks.
  int axis_to_split(const ErodedLoad &load, int body, const Witness &witness,
                    const Box &box) const {
    const bool is_eased = rule_.eases_near(witness.part, box);
    Vec3 worst = Vec3::Constant(-kInfinity);
    for (int face = 0; face < 6; ++face) {
      const int axis = face / 2;
      Vec3 position = witness.position;
      position[axis] = (face % 2 == 0 ? box.low : box.high)[axis];
      const double slack = load.slack(body, witness.part, position, {position, position});
      if (slack >= 0) worst[axis] = std::max(worst[axis], slack);
    }
    // Otherwise a corner is out, or an easing's zone reaches in.
    int axis = 0;
    const Vec3 size = box.size();
    if (worst.maxCoeff(&axis) == -kInfinity) size.head(is_eased ? 2 : 3).maxCoeff(&axis);
    if (!(size[axis] > size.maxCoeff() / 1e4)) size.maxCoeff(&axis);
    return axis;
  }

  // False if the part is too thin to block a cell.
  bool block(const ErodedLoad &load, double erosion, const Piece &line, Hit hit) {
    // More would make a cell smaller than rounding.
    constexpr int kMostSplits = 64;
    std::optional<Witness> witness = witness_of(load, line, hit);
    if (!witness) {
      // A quick proof names any time near the hit, and an exact one its beginning.
      const auto first = find_hit_of(1U << hit.body, load.rule(), line, true);
      constexpr double kJustAfter = 1e-4;
      if (first) hit.time = std::min(1.0, first->time + kJustAfter);
      witness = witness_of(load, line, hit);
    }
    if (!witness) return false;
    const auto mark = [&](int index) {
      CellMap::Cell &cell = map_[index];
      for (int corner = 0; corner < 8 && cell.blocked_up_to < erosion; ++corner) {
        Vec3 position = cell.box.low;
        for (int axis = 0; axis < 3; ++axis) {
          if (contains(corner, axis)) position[axis] = cell.box.high[axis];
        }
        if (!(load.slack(hit.body, witness->part, position, cell.box) < 0)) return;
      }
      if (cell.blocked_up_to < erosion) cell.obstacle = witness->part.id;
      cell.blocked_up_to = std::max(cell.blocked_up_to, erosion);
    };
    mark(map_.leaf_at(witness->position));
    for (int splits = 0; splits < kMostSplits; ++splits) {
      const int leaf = map_.leaf_at(witness->position);
      if (map_[leaf].blocked_up_to >= erosion) return true;
      const int first = map_.split(leaf, axis_to_split(load, hit.body, *witness, map_[leaf].box));
      mark(first);
      mark(first + 1);
    }
    return false;
  }

  ClearanceRule rule_;
  CellMap map_;
  Vec3 from_;
  Vec3 to_;
  BodySet bodies_;
};

}  // namespace

Task<> diagnose(const Problem &problem, Vec3 from, Vec3 to, Obstruction &why) {
  using Kind = Obstruction::Kind;
  PassageProof payload(problem, from, to, 1U << kPayloadBody);
  if (co_await payload.run(0) != Passage::kClosed) {
    PassageProof all(problem, from, to, problem.machine().all_bodies());
    if (co_await all.run(0) == Passage::kClosed) why = all.obstruction(Kind::kRope, 0);
    co_return;
  }
  // An opening of less than half the load's girth is none.
  why = payload.obstruction(Kind::kCutOff, 0);
  Obstruction narrowest = why;
  double open = girth_of(problem.clearance_rule()) / 2;
  if (co_await payload.run(open) != Passage::kOpen) co_return;

  // Each halves the doubt. Two digits are enough, and a finer answer needs finer cells.
  constexpr int kMostHalvings = 12;
  constexpr double kPrecision = 0.02;
  double closed = 0;
  for (int i = 0; i < kMostHalvings && open - closed > kPrecision * open; ++i) {
    why = {Kind::kTooNarrow, narrowest.obstacle, open, narrowest.position};
    const double middle = (closed + open) / 2;
    const Passage passage = co_await payload.run(middle);
    if (passage == Passage::kUnknown) co_return;
    (passage == Passage::kOpen ? open : closed) = middle;
    if (passage == Passage::kClosed) narrowest = payload.obstruction(Kind::kTooNarrow, 0);
  }
  why = {Kind::kTooNarrow, narrowest.obstacle, open, narrowest.position};
}

}  // namespace crane_core
