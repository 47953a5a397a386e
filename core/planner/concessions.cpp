#include "planner/concessions.hpp"

#include <algorithm>

#include "certification/clearance_proof.hpp"

namespace crane_core {
namespace {

// The earlier plan's easings that may still be of use, as a landing's. Those of its target make way
// for a new target's, and an escape is never inherited. Only what it has yet to pass counts, so
// that they cannot pile up.
std::vector<Easing> easings_to_inherit(const Query &query) {
  const Trajectory &motion = query.earlier->motion;
  const FlatState &from = query.start;
  // Two zones' radii, and as far as the load moves before it can begin to brake.
  const double reach =
      4 * query.problem.clearance_rule().clearance +
      from.velocity().head<2>().norm() * query.machine().swing_time(from.position());
  std::vector<Easing> easings;
  for (Easing easing : query.earlier->record.easings) {
    if (easing.place == EasedPlace::kTarget && query.target()) continue;
    if (easing.place == EasedPlace::kEscape) continue;
    const auto passes = [&](const Piece &piece) { return easing.zone_meets(piece.bounds()); };
    const bool is_below = easing.zone_holds(motion.position(kInfinity)) &&
                          (easing.position - from.position()).head<2>().norm() <= reach;
    if (query.is_near_earlier ? std::ranges::none_of(motion.pieces(), passes) : !is_below) continue;
    easing.place = EasedPlace::kLanding;
    if (std::ranges::count(easings, easing) == 0) easings.push_back(easing);
  }
  return easings;
}

// They replace the new start's if they can, so that they cannot pile up either.
std::optional<Problem> with_earlier_easings(const Query &query) {
  if (!query.earlier) return std::nullopt;
  const std::vector<Easing> easings = easings_to_inherit(query);
  if (easings.empty()) return std::nullopt;
  const Problem both = query.problem.with_more_easings(easings);
  if (!query.is_near_earlier) return both;
  Exemptions replaced = both.exemptions();
  std::erase_if(replaced.easings,
                [](const Easing &each) { return each.place == EasedPlace::kStart; });
  const Problem problem = both.with_exemptions(std::move(replaced));
  return is_start_blocked(problem) ? both : problem;
}

}  // namespace

bool is_start_blocked(const Problem &problem) {
  return find_hit_between(problem.clearance_rule(), problem.start(), problem.start()).has_value();
}

std::vector<Problem> concessions(const Query &query) {
  const Problem &problem = query.problem;
  const bool escapes = query.may_escape && !query.start.is_at_rest() && query.lead_in.empty() &&
                       problem.clearance_rule().clearance > 0;
  const auto held = [&](const Escape &escape) {
    return query.goes_on_escaping ? no_deeper_than(*query.earlier->record.escape, escape) : escape;
  };
  std::vector<Problem> problems;
  if (escapes) {
    const Escape close = escape_from(problem.clearance_rule(), query.start, EscapeReach::kNear);
    if (close.easings.size() > problem.exemptions().easings.size()) {
      problems.push_back(problem.with_escape(held(close)));
    }
  }
  const std::optional<Problem> inherited = with_earlier_easings(query);
  if (inherited) problems.push_back(*inherited);
  for (const EscapeReach reach : {EscapeReach::kObstacles, EscapeReach::kAll}) {
    if (!escapes || (reach == EscapeReach::kAll && query.machine().parts().empty())) break;
    const Problem &eased = inherited ? *inherited : problem;
    Escape wide = escape_from(eased.clearance_rule(), query.start, reach);
    problems.push_back(eased.with_escape(held(wide)));
    wide.is_deepened = wide.easings != problems.back().exemptions().escape->easings;
    if (wide.is_deepened) problems.push_back(eased.with_escape(std::move(wide)));
  }
  return problems;
}

Submission submit_conceding(const Query &query, const Trajectory &candidate, Incumbent &best) {
  const Submission plain = submit(query, candidate, best);
  if (!plain.is_hit()) return plain;
  for (const Problem &problem : concessions(query)) {
    const Submission conceded = submit(query.for_problem(problem), candidate, best);
    if (!conceded.is_hit()) return {conceded.outcome, plain.fault};
  }
  return plain;
}

Problem problem_that_admits_start(const Query &query, bool is_planned) {
  const Problem &problem = query.problem;
  // An escape may end with the rope or a part within the clearance, and must be able to leave
  // again.
  const bool eases_rope = query.may_escape && (is_planned || !query.start.is_at_rest());
  const bool inherits = query.is_near_earlier && !query.earlier->record.easings.empty();
  if (!(eases_rope || inherits) || !is_start_blocked(problem)) return problem;
  if (eases_rope) {
    const ClearanceRule rule = problem.clearance_rule();
    Problem eased = problem.with_more_easings(
        rope_easings_at(rule.machine, rule.world, rule.clearance, query.start, EasedPlace::kStart));
    if (!is_start_blocked(eased)) return eased;
  }
  return with_earlier_easings(query).value_or(problem);
}

bool starts_within_clearance(const Problem &problem) {
  return std::ranges::any_of(problem.exemptions().easings, [&](const Easing &easing) {
    return easing.place != EasedPlace::kTarget && easing.zone_holds(problem.start().position());
  });
}

bool has_earlier_easings(const Exemptions &exemptions) {
  return std::ranges::count(exemptions.easings, EasedPlace::kLanding, &Easing::place) > 0;
}

}  // namespace crane_core
