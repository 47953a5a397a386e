// Distinct ways past the obstacles, ranked by how much refining them promises.
#pragma once

#include "planner/map_routes.hpp"
#include "planner/route_source.hpp"
#include "search/rrt_connect.hpp"

namespace crane_core {

class RoutePool final : public RouteSource {
 public:
  // Keeps references to the problem and the map, which may be null.
  RoutePool(const Problem &problem, FreeSpace *map, const Vec3 &from, const Vec3 &to);

  bool is_direct() const override { return is_direct_; }
  Task<> add(Route route, Random &random) override;
  Task<> adapt(Route route, Random &random) override;
  Task<> find(double cost, int steps, Random &random) override;
  std::optional<Route> take_promising(double cost) override;
  std::optional<Route> take_lookalike(double cost) override;
  Trajectory guide_for(const Route &route, const FlatState &start,
                       const FlatState &target) const override;
  void note_refined(const Trajectory &motion, double cost) override;
  std::vector<Route> untaken() const override;

 private:
  struct Entry {
    Route route;
    double time;
    bool is_taken;
  };

  double longest_for(double cost) const;
  Task<> find_shortest(int steps, Random &random);
  Task<> begin_with(const Route &route, Random &random);
  Task<> shorten_and_enter(Route route, int rounds, Random &random);
  Task<> find_at_mean_speeds(int steps);
  void enter(Route route);

  const Problem &problem_;
  RouteShaper shaper_;
  RrtConnect rrt_connect_;
  std::optional<MapRoutes> map_routes_;
  std::optional<MapRoutes> routes_at_mean_speeds_;
  Vec3 from_;
  Vec3 to_;
  bool is_direct_;
  std::vector<Entry> entries_;
  Entry lookalike_{{}, kInfinity, false};
  double least_overhead_ = kInfinity;
  double shortest_time_ = 0;  // on the map
  bool has_begun_ = false;
  int finds_ = 0;
};

}  // namespace crane_core
