#include "certification/report.hpp"

#include <algorithm>
#include <iterator>
#include <vector>

#include "certification/clearance_proof.hpp"
#include "certification/swept_bodies.hpp"

namespace crane_core {
namespace {

// Whether an end of the pieces is itself within the clearance.
bool is_near_at(const ClearanceRule &rule, const Piece &piece, double time) {
  const Gap full{rule.clearance - rule.machine.length_tolerance()};
  return gap_at(rule, instant_of(rule.machine, piece, time), full).obstacle != 0;
}

// Leaves out one place's easings after another, for as long as the pieces stay clear. So of two
// places that could each serve, one is always named. `has_start`: the pieces are the whole plan.
std::array<bool, kEasedPlaces> eased_places(ClearanceRule rule, std::span<const Piece> pieces,
                                            bool has_start) {
  std::array<bool, kEasedPlaces> is_used{};
  std::vector<Easing> needed;
  for (const EasedPlace place : {EasedPlace::kLanding, EasedPlace::kStart, EasedPlace::kTarget}) {
    const auto is_there = [&](const Easing &easing) { return easing.place == place; };
    if (std::ranges::none_of(rule.easings, is_there)) continue;

    std::vector<Easing> others;
    std::ranges::remove_copy_if(rule.easings, std::back_inserter(others), is_there);
    const auto needs_it = [&](const Piece &piece) {
      const Box centers = piece.bounds();
      const auto is_near = [&](const Easing &easing) {
        return is_there(easing) && easing.zone_meets(centers);
      };
      return std::ranges::any_of(rule.easings, is_near) &&
             find_hit({rule.machine, rule.world, rule.clearance, others}, piece, false);
    };
    bool &used = is_used[static_cast<int>(place)];
    if (place == EasedPlace::kStart) used = has_start && is_near_at(rule, pieces.front(), 0);
    if (place == EasedPlace::kTarget)
      used = is_near_at(rule, pieces.back(), pieces.back().duration);
    used = used || std::ranges::any_of(pieces, needs_it);
    if (used) continue;
    needed = std::move(others);
    rule.easings = needed;
  }
  return is_used;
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
  return std::ranges::any_of(pieces, [&](const Piece &piece) {
    return drops_less_than(machine, arc_of(machine, piece), needed);
  });
}

}  // namespace

Report report_on(const Problem &problem, const Trajectory &trajectory, double from,
                 const Verdict &verdict, const Trajectory &runout) {
  const Machine &machine = problem.machine();
  const ClearanceRule rule = problem.clearance_rule();
  const Trajectory rest = from > 0 ? trajectory.rest_from(from) : Trajectory();
  const std::span<const Piece> pieces = from > 0 ? rest.pieces() : trajectory.pieces();

  Report report;
  const double escaped = verdict.clearance_holds_from;
  if (escaped == 0) {
    report.is_eased_at = eased_places(rule, pieces, from <= 0);
  } else if (escaped < trajectory.duration()) {
    report.is_eased_at = eased_places(rule, trajectory.rest_from(escaped).pieces(), false);
  }
  report.is_eased_at[static_cast<int>(EasedPlace::kEscape)] = escaped > 0;
  report.clearance_holds_from = escaped;
  report.limits_hold_from = verdict.limits_hold_from;
  report.overtops_rope = overtops_rope(machine, pieces, verdict.limits_hold_from == 0);
  report.lacks_stop = runout.empty() && !ends_at_rest(machine, trajectory);
  report.least_gap = verdict.grazed != 0
                         ? Gap{rule.clearance, verdict.grazed, verdict.grazing_body}
                         : least_gap(escaped > 0 ? problem.escape_rule() : rule, pieces);
  return report;
}

}  // namespace crane_core
