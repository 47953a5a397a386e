#include "planner/detours.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "planner/joints.hpp"

namespace crane_core {
namespace {

// In swing times. Farther apart, two ways count as different even if they see each other.
constexpr double kSameWay = 5;
// Likewise what a detour takes in to either side, as room to turn off the plan and back.
constexpr double kMargin = 4;

// The route's corners, and places between them at most so many seconds apart.
Route subdivided(const Machine &machine, const Route &route, double step) {
  Route places = {route.front()};
  for (size_t i = 1; i < route.size(); ++i) {
    // On a very long leg, a few places show the way as well.
    constexpr double kMostParts = 16;
    const Vec3 leg = route[i] - route[i - 1];
    const double parts = std::min(std::ceil(drive_time(machine, leg) / step), kMostParts);
    for (int part = 1; part <= parts; ++part)
      places.emplace_back(route[i - 1] + part / parts * leg);
  }
  return places;
}

// When the plan next passes the place within sight, from that time on.
std::optional<double> time_abreast(const Problem &problem, const Trajectory &plan, double time,
                                   const Vec3 &place, double swing) {
  // Height is left out, since the hoist mostly has slack.
  const auto distance_at = [&](double when) {
    const Vec3 gap = plan.position(when) - place;
    return drive_time(problem.machine(), {gap.x(), gap.y(), 0});
  };
  const double step = swing / 2;
  for (double distance = distance_at(time); time < plan.duration() + step;) {
    // The load is hardly faster than its drives, so this step passes over no near place.
    const double next_time = time + std::max(step, distance - kSameWay * swing);
    const double next = distance_at(next_time);
    if (distance <= kSameWay * swing && next >= distance) {
      // Both may graze one corner.
      const Vec3 there = plan.position(time);
      const Vec3 inset = 0.2 * (there - place);
      if (distance <= step || is_line_free(problem, place + inset, there - inset)) return time;
      time += kSameWay * swing;
      distance = distance_at(time);
    } else {
      time = next_time;
      distance = next;
    }
  }
  return std::nullopt;
}

}  // namespace

Task<std::vector<Detour>> detours_of(const Problem &problem, const Route &route,
                                     const Trajectory &plan) {
  // More would overrun a deadline.
  constexpr size_t kPlacesPerIteration = 64;
  const double swing = problem.machine().swing_time(route.front());
  const Route places = subdivided(problem.machine(), route, swing);
  std::vector<std::optional<double>> times(places.size());
  times.front() = 0;
  times.back() = plan.duration();
  double latest = 0;
  for (size_t i = 1; i + 1 < places.size(); ++i) {
    times[i] = time_abreast(problem, plan, latest, places[i], swing);
    latest = times[i].value_or(latest);
    if (i % kPlacesPerIteration == 0) co_await kPause;
  }

  // The plan may also be the one that goes round something.
  const auto strays_before = [&](size_t i) {
    return !times[i] || !times[i - 1] ||
           *times[i] - *times[i - 1] >
               drive_time(problem.machine(), places[i] - places[i - 1]) + 2 * kSameWay * swing;
  };
  const auto margin = static_cast<size_t>(kMargin);
  std::vector<Detour> detours;
  for (size_t i = places.size() - 1; i > 0; --i) {
    if (!strays_before(i)) continue;
    const size_t last = std::min(i + margin, places.size() - 1);
    size_t first = i;
    for (size_t calm = 0; first > 0 && calm < 2 * margin; --first) {
      calm = strays_before(first) ? 0 : calm + 1;
    }
    i = first + 1;
    if (first > 0) first += margin;
    Detour detour{*times[first], *times[last], Route(&places[first], &places[last] + 1)};
    detour.route.front() = plan.position(detour.from);
    detour.route.back() = plan.position(detour.to);
    detours.push_back(std::move(detour));
  }
  co_return detours;
}

}  // namespace crane_core
