// What a stage of the search is asked, and what it may draw on. Stages never change a query.
#pragma once

#include <optional>
#include <vector>

#include "certification/limit_cache.hpp"
#include "problem/problem.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

enum class Method { kRefined, kTree };

// The published plan, as a new request finds it.
struct EarlierPlan {
  Trajectory motion;  // during a takeover, only what is left; empty if there is none
  Vec3 end = Vec3::Zero();
  std::vector<Easing> easings;
  bool is_refined = false;
  bool is_under_way = false;  // the request is a takeover
};

struct Query {
  Problem problem;
  Method method;
  LimitCache *cache;
  const EarlierPlan *earlier;

  // Candidates begin here. That is the problem's start, unless a recovery has been fixed as the
  // lead-in of every plan.
  FlatState start = problem.start();
  Trajectory lead_in{};
  // A way on from `start` that is already known, such as the rest of the earlier plan; or empty.
  Trajectory ongoing{};
  bool is_ongoing_a_recovery = false;

  const Machine &machine() const { return problem.machine(); }
  const std::optional<FlatState> &target() const { return problem.target(); }

  // With nothing known of earlier plans.
  Query stopping_from(const FlatState &state) const {
    return {problem.stopping_from(state), method, cache, nullptr};
  }
  Query for_problem(Problem other) const {
    Query query = *this;
    query.problem = std::move(other);
    return query;
  }
};

// Whether the start is beyond a speed or sway limit, or may be unable to stay within one.
bool may_need_recovery(const Query &query);

// Whether `position` is near the earlier plan's start (time 0) or its end (infinity), with a free
// line between.
bool is_near_earlier_end(const Query &query, double time, const Vec3 &position);

// The easings that the earlier plan has where it sets the load down, as those of a landing, if that
// place is within `reach` of the position, measured horizontally.
std::vector<Easing> landing_near(const EarlierPlan &earlier, const Vec3 &position, double reach);

}  // namespace crane_core
