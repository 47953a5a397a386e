// Where refinement gets its routes from.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "planner/task.hpp"
#include "search/route.hpp"

namespace crane_core {

class RouteSource {
 public:
  RouteSource() = default;
  RouteSource(const RouteSource &) = delete;
  RouteSource &operator=(const RouteSource &) = delete;
  virtual ~RouteSource() = default;

  // Straight lines are free, so no other route can be shorter.
  virtual bool is_direct() const = 0;

  // Shortens a route, and keeps it unless a shorter one goes the same way. The first call also
  // looks for the shortest.
  virtual Task<> add(Route route, Random &random) = 0;
  // Likewise for one between other ends, if straight lines join it to these.
  virtual Task<> adapt(Route route, Random &random) = 0;
  // Looks, for at most so many steps, for one more route that could lead to less than this cost.
  virtual Task<> find(double cost, int steps, Random &random) = 0;

  // The shortest route not yet taken, if it could lead to less than this cost.
  virtual std::optional<Route> take_promising(double cost) = 0;
  // Likewise the shortest of those that seemed to go a way already tried. They may differ all the
  // same.
  virtual std::optional<Route> take_lookalike(double cost) = 0;
  // For refinement to start from, along a route that was taken.
  virtual Trajectory guide_for(const Route &route, const FlatState &start,
                               const FlatState &target) const = 0;
  // Learns what a route costs beyond its travel time, and that this way has been tried.
  virtual void note_refined(const Trajectory &motion, double cost) = 0;

  // The shortest few that have not been taken.
  virtual std::vector<Route> untaken() const = 0;
};

struct Query;

// `via_places` are where the last via points are known to be within reach. Keeps references.
std::unique_ptr<RouteSource> route_source_for(const Query &query, std::span<const Vec3> via_places);

}  // namespace crane_core
