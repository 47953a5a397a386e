#include "planner/query.hpp"

#include "planner/concessions.hpp"
#include "planner/ends.hpp"
#include "search/route.hpp"

namespace crane_core {

Query Query::along(const Course &course, const Place &place) const {
  Query query{problem, method, cache, may_escape};
  if (course.exists()) {
    query.earlier = std::make_shared<Course>(place.is_near ? course.from(place.time) : course);
    query.is_near_earlier = place.is_near;
    query.goes_on_escaping = place.is_near && !target() && query.earlier->record.escape;
  }
  if (place.is_near && query.earlier->record.limits_hold_from > 0) {
    query.is_ongoing_a_recovery = place.is_exact || would_swing_beyond_limits(machine(), start);
  }
  if (place.is_exact) {
    query.ongoing = query.earlier->motion.part(0, kInfinity);
    // With the stop that was certified after the plan, so that a stop request finds at least that.
    if (!target()) query.ongoing.append(course.record.runout);
  }
  query.problem = problem_that_admits_start(query, place.is_exact);
  if (query.is_ongoing_a_recovery || is_beyond_limits(machine(), start)) {
    query.problem = query.problem.with_recovery(recovery_from(machine(), start));
  }
  return query;
}

bool may_need_recovery(const Query &query) {
  if (is_beyond_limits(query.machine(), query.start)) return true;
  return query.ongoing.empty() ? would_swing_beyond_limits(query.machine(), query.start)
                               : query.is_ongoing_a_recovery;
}

bool is_near_earlier_end(const Query &query, double time, const Vec3 &position) {
  // Any farther, another route may well be better than the earlier one bent to fit.
  constexpr double kShareOfDuration = 0.3;
  if (!query.earlier) return false;
  const Trajectory &earlier = query.earlier->motion;
  const Vec3 end = earlier.position(time);
  if (time == 0 && query.is_near_earlier) return earlier.duration() > 0;
  return RouteShaper(query.problem).time(end, position) < kShareOfDuration * earlier.duration() &&
         is_line_free(query.problem, end, position);
}

}  // namespace crane_core
