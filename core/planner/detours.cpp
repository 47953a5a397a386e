#include "planner/detours.hpp"
#include "machine/drive_space.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace crane_core {
namespace {

// In swing times. Farther apart, two ways count as different even if they see each other.
constexpr double kSameWay = 5;
// Likewise what a detour takes in to either side, as room to turn off the plan and back.
constexpr double kMargin = 4;

struct Waypoint {
  Vec3 position;
  double time;  // along the route, at top speeds
  bool is_corner;
  std::optional<double> abreast{};  // when the plan passes it, if it goes the same way there
};

// Waypoints by index. The route is off the plan's way between the inner two.
struct Stray {
  size_t first;
  size_t leaves;
  size_t returns;
  size_t last;
};

// The route's corners, and places between them at most so many seconds apart.
std::vector<Waypoint> subdivided(const Machine &machine, const Route &route, double step) {
  // On a very long leg, a few places show the way as well.
  constexpr double kMostParts = 16;
  std::vector<Waypoint> places = {{route.front(), 0, true}};
  for (size_t i = 1; i < route.size(); ++i) {
    const Vec3 leg = drive_step(machine, route[i - 1], route[i]);
    const double time = drive_time(machine, leg);
    const double parts = std::min(std::ceil(time / step), kMostParts);
    for (int part = 1; part <= parts; ++part)
      places.push_back({stepped(machine, route[i - 1], part / parts * leg),
                        places.back().time + time / parts, part == parts});
  }
  return places;
}

// When the plan next passes the place within sight, from that time on.
std::optional<double> time_abreast(const Problem &problem, const Trajectory &plan, double time,
                                   const Vec3 &place, double swing) {
  // Height is left out, since the hoist mostly has slack.
  const auto distance_at = [&](double when) {
    const Vec3 gap = drive_step(problem.machine(), place, plan.position(when));
    return drive_time(problem.machine(), {gap.x(), gap.y(), 0});
  };
  const double step = swing / 2;
  for (double distance = distance_at(time); time < plan.duration() + step;) {
    // The load is hardly faster than its drives, so this step passes over no near place.
    const double next_time = time + std::max(step, distance - kSameWay * swing);
    const double next = distance_at(next_time);
    if (distance <= kSameWay * swing && next >= distance) {
      if (distance <= step || are_in_sight(problem, place, plan.position(time))) return time;
      time += kSameWay * swing;
      distance = distance_at(time);
    } else {
      time = next_time;
      distance = next;
    }
  }
  return std::nullopt;
}

// In drive space.
Vec3 offset_at(const Machine &machine, const Trajectory &plan, const Waypoint &place) {
  return drive_step(machine, place.position, plan.position(*place.abreast));
}

std::vector<Stray> strays_of(const Machine &machine, const Trajectory &plan,
                             const std::vector<Waypoint> &places, double swing) {
  // The plan may also be the one that goes round something.
  const auto strays_after = [&](size_t i) {
    const Waypoint &from = places[i];
    const Waypoint &to = places[i + 1];
    return !from.abreast || !to.abreast ||
           *to.abreast - *from.abreast > to.time - from.time + 2 * kSameWay * swing;
  };
  // A detour at another height needs a long run to get there.
  const auto has_room = [&](size_t outer, size_t inner) {
    return std::abs(places[outer].time - places[inner].time) >=
           kMargin * swing + drive_time(machine, offset_at(machine, plan, places[outer]));
  };
  std::vector<Stray> strays;
  for (size_t i = 0; i + 1 < places.size(); ++i) {
    if (!strays_after(i)) continue;
    const size_t floor = strays.empty() ? 0 : strays.back().last;
    size_t first = i;
    while (first > floor && !has_room(first, i)) --first;
    if (strays.empty() || (places[i].abreast && has_room(first, i)))
      strays.push_back({first, i, 0, 0});
    Stray &stray = strays.back();
    stray.returns = stray.last = i + 1;
    while (stray.last + 1 < places.size() && !strays_after(stray.last) &&
           !has_room(stray.last, stray.returns)) {
      ++stray.last;
    }
  }
  return strays;
}

Detour detour_along(const Machine &machine, const Trajectory &plan,
                    const std::vector<Waypoint> &places, const Stray &stray) {
  // From the plan at the outer waypoint to the route at the inner one.
  const auto shift = [&](size_t i, size_t outer, size_t inner) {
    const double share = i == outer ? 1
                                    : (places[i].time - places[inner].time) /
                                          (places[outer].time - places[inner].time);
    return Vec3(share * offset_at(machine, plan, places[i]));
  };
  Detour detour{*places[stray.first].abreast, *places[stray.last].abreast, {}};
  for (size_t i = stray.first; i <= stray.last; ++i) {
    if (i > stray.leaves && i < stray.returns && !places[i].is_corner) continue;
    Vec3 &position = detour.route.emplace_back(places[i].position);
    if (i <= stray.leaves)
      position = stepped(machine, position, shift(i, stray.first, stray.leaves));
    if (i >= stray.returns)
      position = stepped(machine, position, shift(i, stray.last, stray.returns));
  }
  return detour;
}

}  // namespace

Task<std::vector<Detour>> detours_of(const Problem &problem, const Route &route,
                                     const Trajectory &plan) {
  // More would overrun a deadline.
  constexpr size_t kPlacesPerIteration = 64;
  const double swing = problem.machine().swing_time(route.front());
  std::vector<Waypoint> places = subdivided(problem.machine(), route, swing);
  places.front().abreast = 0;
  places.back().abreast = plan.duration();
  double latest = 0;
  for (size_t i = 1; i + 1 < places.size(); ++i) {
    places[i].abreast = time_abreast(problem, plan, latest, places[i].position, swing);
    latest = places[i].abreast.value_or(latest);
    if (i % kPlacesPerIteration == 0) co_await kPause;
  }
  std::vector<Detour> detours;
  for (const Stray &stray : strays_of(problem.machine(), plan, places, swing))
    detours.insert(detours.begin(), detour_along(problem.machine(), plan, places, stray));
  co_return detours;
}

}  // namespace crane_core
