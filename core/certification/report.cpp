#include "certification/report.hpp"

#include <algorithm>
#include <iterator>
#include <vector>

#include "certification/certify.hpp"
#include "certification/clearance_proof.hpp"
#include "certification/swept_bodies.hpp"

namespace crane_core {
namespace {

// Whether the pieces come within the clearance at that place. `has_start`: they are the whole plan.
bool uses_easing(const ClearanceRule &rule, EasedPlace place, std::span<const Piece> pieces,
                 bool has_start) {
  const auto is_there = [&](const Easing &easing) { return easing.place == place; };
  const auto there = std::ranges::find_if(rule.easings, is_there);
  if (there == rule.easings.end()) return false;

  // An end shows it at once, even where the other end's zone would cover it too.
  if (place == EasedPlace::kTarget || (place == EasedPlace::kStart && has_start)) {
    const Piece &end = place == EasedPlace::kStart ? pieces.front() : pieces.back();
    const Arc<1> instant = instant_of(end, place == EasedPlace::kStart ? 0 : end.duration);
    const Gap full{rule.clearance - rule.machine.length_tolerance()};
    if (gap_at(rule.machine, rule.world, instant, full).obstacle != 0) return true;
  }
  std::vector<Easing> others;
  std::ranges::remove_copy_if(rule.easings, std::back_inserter(others), is_there);
  return std::ranges::any_of(pieces, [&](const Piece &piece) {
    Box centers;
    for (const Vec3 &point : piece.control_points(0)) centers.include(point);
    return there->zone_meets(centers) &&
           find_hit({rule.machine, rule.world, rule.clearance, others}, piece, false);
  });
}

// Whether the drop from the rope's top to the payload's centre may fall below `needed`.
bool drops_less_than(const Machine &machine, Arc<kPieceSize> arc, double needed) {
  // Halvings, after which a drop that still cannot be told from `needed` counts as less.
  constexpr int kDeepest = 16;
  double least = kInfinity;
  {
    const SweptBodies<kPieceSize> swept(machine, arc);
    for (int i = 0; i < kPieceSize; ++i) {
      least = std::min(least, swept.path_of(kRopeTop)[i].z() - arc.position[i].z());
    }
    least -= swept.slack_of(machine.bodies()[kRopeBody]).z();
  }
  if (least >= needed) return false;
  return arc.depth == kDeepest || drops_less_than(machine, arc.take_first_half(), needed) ||
         drops_less_than(machine, arc, needed);
}

bool overtops_rope(const Machine &machine, std::span<const Piece> pieces, bool keeps_limits) {
  const Payload &payload = machine.payload();
  const double needed = payload.half_size.z() + payload.radius - machine.slop();
  if (keeps_limits && needed <= machine.ratings().least_drop) return false;
  return std::ranges::any_of(
      pieces, [&](const Piece &piece) { return drops_less_than(machine, arc_of(piece), needed); });
}

}  // namespace

Report report_on(const Problem &problem, const Trajectory &trajectory, double from,
                 double limits_hold_from, const Trajectory &runout) {
  const Machine &machine = problem.machine();
  const ClearanceRule rule = problem.clearance_rule();
  const Trajectory rest = from > 0 ? trajectory.rest_from(from) : Trajectory();
  const std::span<const Piece> pieces = from > 0 ? rest.pieces() : trajectory.pieces();

  Report report;
  for (int place = 0; place < kEasedPlaces; ++place) {
    report.is_eased_at[place] =
        uses_easing(rule, static_cast<EasedPlace>(place), pieces, from <= 0);
  }
  report.limits_hold_from = limits_hold_from;
  report.overtops_rope = overtops_rope(machine, pieces, limits_hold_from == 0);
  report.lacks_stop = runout.empty() && !ends_at_rest(machine, trajectory);
  report.least_gap = least_gap(rule, pieces);
  return report;
}

}  // namespace crane_core
