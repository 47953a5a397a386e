// What a stage of the search is asked, and what it may draw on. Stages never change a query.
#pragma once

#include <memory>
#include <optional>

#include "certification/job_proof.hpp"
#include "certification/proof_cache.hpp"
#include "planner/course.hpp"
#include "planner/stages.hpp"
#include "search/route.hpp"

namespace crane_core {

class FreeSpace;
class ThreadPool;

enum class Method { kRefined, kTree };

struct Query {
  Problem problem;
  Method method;
  ProofCache *cache;
  bool may_escape = false;

  // An earlier plan, or null. If the start is on it or near it, this is only what is left.
  std::shared_ptr<const Course> earlier{};
  bool is_near_earlier = false;

  // Candidates begin here. That is the problem's start, unless a recovery or an escape has been
  // fixed as the lead-in of every plan.
  FlatState start = problem.start();
  Trajectory lead_in{};
  // A way on from `start` that is already known, such as the rest of the earlier plan; or empty.
  Trajectory ongoing{};
  bool is_ongoing_a_recovery = false;

  bool goes_on_escaping = false;  // a stop is asked for, and the earlier plan is in its escape

  // Seconds that the crane flies during each iteration of a search that is spread over frames; or
  // 0.
  double flight_per_iteration = 0;
  // Promising routes that the last search had no time for, and where this one leaves its own; or
  // null.
  std::vector<Route> *spare_routes = nullptr;
  ThreadPool *threads = nullptr;  // that may work ahead; or null
  FreeSpace *map = nullptr;       // of the problem's crane and world; or null
  Stages stages{};

  const Machine &machine() const { return problem.machine(); }
  const std::optional<FlatState> &target() const { return problem.target(); }

  // What is left of the job after the lead-in.
  Job job_onward() const { return job_after(problem.job(), lead_in); }

  // With nothing known of earlier plans, and no escape.
  Query stopping_from(const FlatState &state) const {
    return {problem.stopping_from(state), method, cache};
  }
  Query for_problem(Problem other) const {
    Query query = *this;
    query.problem = std::move(other);
    return query;
  }
  // With that course as the earlier plan, given where on it the start is. Its problem has the
  // recovery and the easings without which the start would be invalid.
  Query along(const Course &course, const Place &place) const;
};

// Whether the start is beyond a speed or sway limit, or may be unable to stay within one.
bool may_need_recovery(const Query &query);

// Whether `position` is near the earlier plan's start (time 0) or its end (infinity), with a free
// line between.
bool is_near_earlier_end(const Query &query, double time, const Vec3 &position);

}  // namespace crane_core
