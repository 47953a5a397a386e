#include "planner/concessions.hpp"

#include <algorithm>

#include "certification/clearance_proof.hpp"

namespace crane_core {
namespace {

bool is_start_blocked(const Problem &problem) {
  return find_hit_between(problem.clearance_rule(), problem.start(), problem.start()).has_value();
}

bool is_of_a_start(const Easing &easing) {
  return easing.place == EasedPlace::kStart || easing.place == EasedPlace::kEscape;
}

// The earlier plan's easings that may still be of use. Those of its target become a landing's, or
// make way for the new target's. Only what it has yet to pass counts, so that they cannot pile up.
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
    const auto passes = [&](const Piece &piece) { return easing.zone_meets(piece.bounds()); };
    const bool is_below = easing.zone_holds(motion.position(kInfinity)) &&
                          (easing.position - from.position()).head<2>().norm() <= reach;
    if (query.is_near_earlier ? std::ranges::none_of(motion.pieces(), passes) : !is_below) continue;
    easing.place =
        query.is_near_earlier && is_of_a_start(easing) ? EasedPlace::kStart : EasedPlace::kLanding;
    if (std::ranges::count(easings, easing) == 0) easings.push_back(easing);
  }
  return easings;
}

// Those of the earlier start replace the new start's if they can, so that they cannot pile up
// either.
std::optional<Problem> with_earlier_easings(const Query &query) {
  if (!query.earlier) return std::nullopt;
  const Problem &problem = query.problem;
  const PlanRecord &record = query.earlier->record;
  const std::vector<Easing> easings = easings_to_inherit(query);
  const bool has_start = std::ranges::any_of(easings, is_of_a_start);
  const bool goes_on_escaping = query.may_escape && query.is_near_earlier && record.escape;
  if (easings.empty() && !goes_on_escaping) return std::nullopt;

  Exemptions exemptions = problem.exemptions();
  const auto add_to = [&](Exemptions &kept) {
    kept.easings.insert(kept.easings.end(), easings.begin(), easings.end());
    kept.escape = goes_on_escaping ? record.escape : std::nullopt;
    return problem.with_exemptions(kept);
  };
  if (has_start) {
    Exemptions others = exemptions;
    std::erase_if(others.easings, is_of_a_start);
    if (Problem replaced = add_to(others); !is_start_blocked(replaced)) return replaced;
  }
  return add_to(exemptions);
}

}  // namespace

std::vector<Problem> concessions(const Query &query) {
  const Problem &problem = query.problem;
  const bool escapes = query.may_escape && !query.start.is_at_rest() && query.lead_in.empty() &&
                       problem.clearance_rule().clearance > 0;
  std::vector<Problem> problems;
  if (escapes) {
    Escape near = escape_from(problem.clearance_rule(), query.start, EscapeReach::kNear);
    if (near.easings.size() > problem.exemptions().easings.size()) {
      problems.push_back(problem.with_escape(std::move(near)));
    }
  }
  const std::optional<Problem> inherited = with_earlier_easings(query);
  if (inherited) problems.push_back(*inherited);
  if (escapes) {
    const Problem &eased = inherited ? *inherited : problem;
    problems.push_back(
        eased.with_escape(escape_from(eased.clearance_rule(), query.start, EscapeReach::kAll)));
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
  // An escape may end with the rope within the clearance, and the load must be able to leave again.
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
    return easing.place == EasedPlace::kStart && easing.zone_holds(problem.start().position());
  });
}

}  // namespace crane_core
