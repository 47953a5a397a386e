// Routes through a job's places: one pool of routes for each section between two of them.
#pragma once

#include <memory>

#include "planner/itinerary.hpp"
#include "planner/route_pool.hpp"

namespace crane_core {

class TourPool final : public RouteSource {
 public:
  // `places` are where the last via points are known to be within reach; it picks the others. Keeps
  // references to the problem and the map, which may be null.
  TourPool(const Problem &problem, FreeSpace *map, Itinerary itinerary,
           std::span<const Vec3> places);

  bool is_direct() const override;
  Task<> add(Route route, Random &random) override;
  Task<> adapt(Route route, Random &random) override { return add(std::move(route), random); }
  Task<> find(double cost, int steps, Random &random) override;
  std::optional<Route> take_promising(double cost) override;
  std::optional<Route> take_lookalike(double cost) override;
  Trajectory guide_for(const Route &route, const FlatState &start,
                       const FlatState &target) const override;
  void note_refined(const Trajectory &motion, double cost) override;
  std::vector<Route> untaken() const override;

 private:
  struct Section {
    Vec3 from;
    Vec3 to;
    std::unique_ptr<RoutePool> pool;  // null if the straight line is free
    Route best{};                     // in the cheapest tour so far
    Route tried{};                    // in the last one taken
  };

  double longest_for(const Section &section) const;
  Route tour_of_tried() const;

  const Problem &problem_;
  RouteShaper shaper_;
  Itinerary itinerary_;
  std::vector<Section> sections_;
  bool has_taken_any_ = false;
  bool is_on_trial_ = false;  // the next refinement is of the last tour taken
  double least_cost_ = kInfinity;
};

}  // namespace crane_core
