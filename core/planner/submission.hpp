// The only way from a candidate to a plan. Since it certifies the whole trajectory, every stage is
// free to sample and guess, and a stale or loaded tree cannot give a wrong plan.
#pragma once

#include <optional>

#include "certification/certify.hpp"
#include "planner/incumbent.hpp"
#include "planner/query.hpp"

namespace crane_core {

struct Submission {
  enum class Outcome { kTaken, kNoBetter, kFaulty };

  Outcome outcome = Outcome::kFaulty;
  std::optional<Fault> fault{};  // the latest found, in the candidate's own time

  bool is_taken() const { return outcome == Outcome::kTaken; }
  bool is_faulty() const { return outcome == Outcome::kFaulty; }
  bool is_hit() const { return is_faulty() && fault && fault->kind == Fault::Kind::kHit; }
};

// Puts the query's lead-in before the candidate, blends its jumps in force if the method wants
// that, and hands it to the incumbent if it is better and certified.
Submission submit(const Query &query, const Trajectory &candidate, Incumbent &best);

// Likewise for a whole motion, lead-in included, that is put together from certified ones. See
// CertifyOptions::proven_from.
Submission submit_proven(const Query &query, const Trajectory &whole, double proven_from,
                         Incumbent &best);

// What plans compete on: the cost, with surcharges for what was conceded.
double score_of(const Problem &problem, double cost, const Verdict &verdict);

}  // namespace crane_core
