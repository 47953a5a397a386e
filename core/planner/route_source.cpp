#include "planner/route_source.hpp"

#include "planner/query.hpp"
#include "planner/tour_pool.hpp"

namespace crane_core {

std::unique_ptr<RouteSource> route_source_for(const Query &query,
                                              std::span<const Vec3> via_places) {
  const Vec3 &from = query.start.position();
  const Vec3 &to = query.target()->position();
  if (query.problem.job().shapes_path()) {
    if (auto itinerary = itinerary_of(query.problem, query.job_onward(), from, to))
      return std::make_unique<TourPool>(query.problem, query.map, std::move(*itinerary),
                                        via_places);
  }
  return std::make_unique<RoutePool>(query.problem, query.map, from, to);
}

}  // namespace crane_core
