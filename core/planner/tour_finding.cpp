#include "planner/tour_finding.hpp"

#include <algorithm>

#include "planner/first_routes.hpp"

namespace crane_core {
namespace {

// Extends the tour to that place, and returns whether it could. If not, `proof` says why. That may
// be set sooner, while it is still being made more exact.
Task<bool> extend(const Problem &problem, FreeSpace *map, Tour &tour, Vec3 to, Random &random,
                  Obstruction &proof) {
  FirstRoutes routes(problem, map, tour.route.back(), to, random, proof);
  while (routes.step()) {
    if (const Route route = routes.take(); !route.empty()) {
      tour.route.insert(tour.route.end(), route.begin() + 1, route.end());
      tour.steps = std::max(tour.steps, routes.sampling_steps());
      co_return true;
    }
    co_await kPause;
  }
  co_return false;
}

// An obstacle may cut a ball in two, so each part of it is tried in turn.
Task<bool> extend_to_via(const Problem &problem, FreeSpace *map, Tour &tour, const Via &via,
                         Vec3 after, Random &random, Obstruction &proof) {
  const Vec3 before = tour.route.back();
  std::vector<Vec3> places = places_in(problem, via, before, after, 1);
  for (bool is_first = true; !places.empty(); is_first = false) {
    proof = {};
    const bool has_reached = co_await extend(problem, map, tour, places.front(), random, proof);
    if (has_reached) co_return true;
    Route closed = {places.front()};
    if (is_first) places = places_in(problem, via, before, after, SIZE_MAX);
    // Whatever a free line joins to a place that is cut off, is cut off too.
    for (size_t i = 0; i < closed.size() && !places.empty(); ++i) {
      const auto joined =
          std::stable_partition(places.begin(), places.end(), [&](const Vec3 &place) {
            return place != closed[i] && !is_line_free(problem, closed[i], place);
          });
      closed.insert(closed.end(), joined, places.end());
      places.erase(joined, places.end());
      co_await kPause;
    }
  }
  co_return false;
}

}  // namespace

Task<Tour> find_tour(const Problem &problem, FreeSpace *map, const Itinerary &itinerary,
                     Random &random, Obstruction &why) {
  Tour tour{itinerary.rise, {}};
  for (size_t i = 0; i < itinerary.via.size(); ++i) {
    Obstruction proof{Obstruction::Kind::kJob};
    const bool has_reached = co_await extend_to_via(problem, map, tour, itinerary.via[i],
                                                    place_after(itinerary, i), random, proof);
    if (!has_reached) {
      why = proof;
      why.via = itinerary.first_via + i;
      co_return Tour();
    }
    tour.places.push_back(tour.route.back());
  }
  const Route &descent = itinerary.descent;
  why = {};
  const bool has_reached = co_await extend(problem, map, tour, descent.front(), random, why);
  if (!has_reached) co_return Tour();
  tour.route.insert(tour.route.end(), descent.begin() + 1, descent.end());
  co_return tour;
}

}  // namespace crane_core
