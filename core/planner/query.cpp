#include "planner/query.hpp"

#include "search/route.hpp"

namespace crane_core {

bool may_need_recovery(const Query &query) {
  if (is_beyond_limits(query.machine(), query.start)) return true;
  return query.ongoing.empty() ? would_swing_beyond_limits(query.machine(), query.start)
                               : query.is_ongoing_a_recovery;
}

bool is_near_earlier_end(const Query &query, double time, const Vec3 &position) {
  // Any farther, another route may well be better than the earlier one bent to fit.
  constexpr double kShareOfDuration = 0.3;
  const Trajectory &earlier = query.earlier->motion;
  if (earlier.empty()) return false;
  const Vec3 end = earlier.position(time);
  return RouteShaper(query.problem).time(end, position) < kShareOfDuration * earlier.duration() &&
         is_line_free(query.problem, end, position);
}

// Only the nearest place, so that easings cannot pile up over a chain of replans.
std::vector<Easing> landing_near(const EarlierPlan &earlier, const Vec3 &position, double reach) {
  std::optional<EasedPlace> nearest;
  for (const Easing &easing : earlier.easings) {
    // A start's easing counts only if the earlier plan also ended within its zone.
    if (easing.place == EasedPlace::kStart && !easing.zone_holds(earlier.end)) continue;
    const double distance = (easing.position - position).head<2>().norm();
    if (distance > reach) continue;
    reach = distance;
    nearest = easing.place;
  }
  std::vector<Easing> landing;
  for (const Easing &easing : earlier.easings) {
    if (easing.place == nearest) landing.emplace_back(easing).place = EasedPlace::kLanding;
  }
  return landing;
}

}  // namespace crane_core
