#include "planner/submission.hpp"

#include "machine/fixed_rope.hpp"
#include "planner/concessions.hpp"
#include "refinement/rope_projection.hpp"
#include "trajectory/snap_blend.hpp"

namespace crane_core {
namespace {

using Outcome = Submission::Outcome;

// `onward` is what follows the lead-in, before any blending.
Submission consider(const Query &query, const Trajectory &whole, const Trajectory &onward,
                    bool is_smooth, double proven_from, Incumbent &best) {
  const Problem &problem = query.problem;
  const bool mends_jumps = is_smooth && query.method == Method::kRefined;
  const double cost = whole.cost(problem.snap_weight());
  if (!best.would_take(cost, whole.duration(), mends_jumps)) return {Outcome::kNoBetter};
  Verdict verdict = certify(
      problem, whole, {.cache = query.cache, .caches_clearance = true, .proven_from = proven_from});
  if (verdict.fault) {
    verdict.fault->time -= query.lead_in.duration();
    return {Outcome::kFaulty, verdict.fault};
  }
  const double score = score_of(problem, cost, verdict);
  if (!best.would_take(score, whole.duration(), mends_jumps)) return {Outcome::kNoBetter};
  best.take({whole, cost, score, verdict, is_smooth, problem.exemptions(), problem.job(), onward,
             score - query.lead_in.cost(problem.snap_weight())});
  return {Outcome::kTaken};
}

}  // namespace

double score_of(const Problem &problem, double cost, const Verdict &verdict) {
  // A plan that keeps out of the clearance may cost this many times as much as one that enters it.
  // More would let an absurd detour win.
  constexpr double kWorthOfClearance = 3;
  // Likewise for one that does without an earlier plan's easings, which were safe enough before.
  constexpr double kWorthOfOwnEasings = 1.1;
  if (has_earlier_easings(problem.exemptions())) cost *= kWorthOfOwnEasings;
  if (verdict.clearance_holds_from == 0) return cost;
  if (problem.exemptions().escape->is_deepened) cost *= kWorthOfClearance;
  // A move should leave the clearance soon. A stop may end in it.
  return cost * (starts_within_clearance(problem) ? 1 : kWorthOfClearance) +
         (problem.target() ? verdict.clearance_holds_from : 0);
}

Submission submit(const Query &query, const Trajectory &candidate, Incumbent &best) {
  Submission submission;
  const auto offer = [&](const Trajectory &whole, bool is_smooth) {
    const Submission latest = consider(query, whole, candidate, is_smooth, kInfinity, best);
    submission.outcome = latest.outcome;
    if (latest.outcome != Outcome::kNoBetter) submission.fault = latest.fault;
  };

  Trajectory whole = query.lead_in;
  whole.reserve(whole.pieces().size() + candidate.pieces().size());
  whole.append(candidate);
  if (fixed_rope_of(query.machine())) {
    // The candidate is a sketch, and projecting it is wasted on one that cannot win.
    const double cost = whole.cost(query.problem.snap_weight());
    if (!best.would_take(cost, whole.duration(), query.method == Method::kRefined))
      return {Outcome::kNoBetter};
    whole = query.lead_in;
    whole.append(on_rope(query.problem, candidate));
  }
  const bool is_smooth = has_continuous_snap(whole);
  const bool blends = query.method == Method::kRefined && !is_smooth;
  if (blends) {
    // In swing times. A wider blend bends the path into what it only just clears, so narrower ones
    // are tried next; but the narrower it is, the steeper the forces' ramp.
    constexpr double kWidestBlend = 1.0 / 8;
    const double widest = kWidestBlend * query.machine().swing_time(whole.position(0));
    for (const double share : {1.0, 0.1, 0.01}) {
      if (!submission.is_faulty()) break;
      offer(with_snap_blended(whole, share * widest), true);
    }
  }
  // A jump in force is better than no plan.
  if (!blends || !best.exists()) offer(whole, is_smooth);
  return submission;
}

Submission submit_proven(const Query &query, const Trajectory &whole, double proven_from,
                         Incumbent &best) {
  const auto offer = [&](const Trajectory &onward) {
    // Blends make new pieces.
    if (!has_continuous_snap(whole)) return submit(query, onward, best);
    return consider(query, whole, onward, true, proven_from, best);
  };
  const double joint = query.lead_in.duration();
  return joint > 0 ? offer(whole.part(joint, kInfinity)) : offer(whole);
}

}  // namespace crane_core
