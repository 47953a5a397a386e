// The exemptions from the clearance that a request gets only when it cannot do without.
#pragma once

#include <vector>

#include "planner/submission.hpp"

namespace crane_core {

// The query's problem with ever more of them: an escape from what is near, the earlier plan's
// easings, an escape from all obstacles, and one that may go deeper than that under way; then the
// last two with the crane's parts. Each is left out where it would change nothing.
std::vector<Problem> concessions(const Query &query);

// Submits the candidate as it is, and if it comes too close to something, with each concession.
Submission submit_conceding(const Query &query, const Trajectory &candidate, Incumbent &best);

// The query's problem, with more easings if its start is blocked without them and has a right to
// them. `is_planned`: the start is on the earlier plan.
Problem problem_that_admits_start(const Query &query, bool is_planned);

bool is_start_blocked(const Problem &problem);

// Whether the problem has an easing around its start.
bool starts_within_clearance(const Problem &problem);
bool has_earlier_easings(const Exemptions &exemptions);

}  // namespace crane_core
