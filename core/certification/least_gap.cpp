#include "certification/least_gap.hpp"

#include <algorithm>

#include "certification/clearance_proof.hpp"
#include "certification/swept_bodies.hpp"

namespace crane_core {
namespace {

double distance_between(const Box &a, const Box &b) {
  return (a.low - b.high).cwiseMax(b.low - a.high).cwiseMax(0).norm();
}

// Branch and bound for one body, nearer boxes first.
class NearestSearch {
 public:
  NearestSearch(const Machine &machine, const World &world, const AnchorPaths &paths, int body,
                Gap limit)
      : world_(world),
        body_(body),
        shape_(machine, machine.bodies()[body], paths),
        core_(shape_.core_bounds()),
        middle_(shape_.middle()),
        radius_(machine.bodies()[body].radius),
        tolerance_(machine.length_tolerance()),
        nearest_(limit) {}

  Gap run() {
    for (const uint32_t number : world_.half_spaces()) measure(world_.obstacle(number).whole());
    if (!world_.tree().empty()) descend(BoxTree::kRoot);
    return nearest_;
  }

 private:
  bool may_be_nearer(const Box &bounds) const {
    return std::max(distance_between(core_, bounds) - radius_, 0.0) < nearest_.metres - tolerance_;
  }

  // The gap if it is less than the nearest so far; otherwise any figure that is not.
  double gap_to(const ConvexPart &part) const {
    return shape_.separation(part, nearest_.metres, tolerance_).gap;
  }

  void measure(const ConvexPart &part) {
    if (const double gap = gap_to(part); gap < nearest_.metres) nearest_ = {gap, part.id, body_};
  }

  void descend(BoxTree::NodeId node) {
    const BoxTree &tree = world_.tree();
    if (!may_be_nearer(tree.box(node))) return;
    if (!tree.is_leaf(node)) {
      for (const BoxTree::NodeId child : tree.children_from(node, middle_)) descend(child);
      return;
    }
    const Obstacle &obstacle = world_.obstacle(tree.numbers(node)[0]);
    if (obstacle.assembly() == nullptr) return measure(obstacle.whole());
    const bool is_turned =
        Placement(obstacle.whole().solid).is_turned() || !shape_.sweep().is_plain();
    const auto may_matter = [&](const ConvexPart &group) {
      return may_be_nearer(group.bounds) &&
             (!is_turned || gap_to(group) < nearest_.metres - tolerance_);
    };
    const auto visit = [&](const ConvexPart &part) {
      if (may_be_nearer(part.bounds)) measure(part);
      return true;
    };
    obstacle.all_that_matter(core_.grown(radius_ + nearest_.metres), middle_, may_matter, visit);
  }

  const World &world_;
  int body_;
  SweptShape shape_;
  Box core_;  // around the body, less its radius
  Vec3 middle_;
  double radius_;
  double tolerance_;
  Gap nearest_;
};

// What a reported gap may fall short by, as crane_planner.h promises. A finer figure takes a finer
// proof, and so slows down every result and every check.
constexpr double kShareOfGap = 0.05;
constexpr double kShareOfRope = 1e-4;

double gap_tolerance(const Machine &machine, double gap) {
  return std::max(kShareOfGap * gap, kShareOfRope * machine.ratings().longest_rope);
}

// The gap that the certificate has already proven throughout a piece.
double certified_gap(const ClearanceRule &rule, const Piece &piece) {
  if (rule.easings.empty()) return rule.clearance;
  const Box centers = piece.bounds();
  double gap = rule.clearance;
  for (const Easing &easing : rule.easings) {
    if (easing.zone_meets(centers)) gap = std::min(gap, easing.gap);
  }
  return std::max(0.0, gap);
}

}  // namespace

Gap gap_at(const ClearanceRule &rule, const Arc<1> &instant, Gap limit) {
  const Machine &machine = rule.machine;
  const SweptBodies<1> swept(machine, instant);
  const AnchorPaths spot{swept.paths().centers, swept.paths().tops};
  for (BodySet left = kPayloadAndRope | machine.moving_parts(); left != 0; left &= left - 1) {
    limit = NearestSearch(machine, rule.world, spot, std::countr_zero(left), limit).run();
  }
  for (const Body &part : machine.parts()) {
    for (const int body : {kPayloadBody, kRopeBody}) {
      if (!contains(rule.bodies_against(part), body)) continue;
      const SweptShape load(machine, machine.bodies()[body], spot, part.shape.id);
      const double gap = load.separation(part.shape, limit.metres, machine.length_tolerance()).gap;
      if (gap < limit.metres) limit = {gap, part.shape.id, body};
    }
  }
  return limit;
}

double widest_reported_as(const Machine &machine, double gap) {
  return std::max(gap / (1 - kShareOfGap), gap + kShareOfRope * machine.ratings().longest_rope);
}

// Samples give a gap that is attained. Each piece is then proven to keep a little less than that,
// and where it does not, the gap there takes its place.
Gap least_gap(const ClearanceRule &rule, std::span<const Piece> pieces) {
  const Machine &machine = rule.machine;
  Gap attained;
  const auto sample = [&](const Piece &piece, double time) {
    attained = gap_at(rule, instant_of(machine, piece, time), attained);
  };
  const auto to_prove = [&] { return attained.metres - gap_tolerance(machine, attained.metres); };
  sample(pieces.front(), 0);
  if (attained.metres == kInfinity) return attained;
  sample(pieces.back(), pieces.back().duration);
  // A piece as short as a blend is never far from what its neighbours' samples have seen.
  const double shortest = machine.swing_time(pieces.front().position(0)) / 2;
  for (const Piece &piece : pieces) {
    if (piece.duration > shortest && to_prove() > certified_gap(rule, piece)) {
      sample(piece, piece.duration / 2);
    }
  }

  double least_certified = kInfinity;
  for (const Piece &piece : pieces) {
    const double certified = certified_gap(rule, piece);
    least_certified = std::min(least_certified, certified);
    while (to_prove() > certified) {
      const double wanted = to_prove();
      const auto hit = find_hit({machine, rule.world, wanted, {}, rule.nominal}, piece, false);
      if (!hit) break;
      // Also where the proof merely gave up, so that the loop ends.
      attained = {wanted, hit->obstacle, hit->body};
      sample(piece, hit->time);
    }
  }
  return {std::max(least_certified, to_prove()), attained.obstacle, attained.body};
}

}  // namespace crane_core
