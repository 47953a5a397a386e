// Distinct ways past the obstacles, ranked by how much refining them promises.
#pragma once

#include <optional>
#include <vector>

#include "planner/task.hpp"
#include "search/roadmap.hpp"
#include "search/rrt_connect.hpp"

namespace crane_core {

class RoutePool {
 public:
  // Keeps a reference to the problem.
  RoutePool(const Problem &problem, const Vec3 &from, const Vec3 &to);

  // The straight line is free, so no other route can be shorter.
  bool is_direct() const { return is_direct_; }

  // Shortens a route, and keeps it unless a shorter one goes the same way.
  Task<> add(Route route, Random &random);
  // Likewise for one between other ends, if straight lines join it to these.
  Task<> adapt(Route route, Random &random);
  // Looks, for at most so many steps, for one more route that could lead to less than this cost.
  Task<> find(double cost, int steps, Random &random);
  // Looks for a shorter route than any so far, through the corners of all.
  Task<> combine(Random &random);

  // The shortest route not yet taken, if it could lead to less than this cost.
  std::optional<Route> take_promising(double cost);
  // Likewise the shortest of those that seemed to go a way already tried. They may differ all the
  // same.
  std::optional<Route> take_lookalike(double cost);
  // Learns what a route costs beyond its travel time, and that this way has been tried.
  void note_refined(const Trajectory &motion, double cost);

  // The shortest few that have not been taken.
  std::vector<Route> untaken() const;

 private:
  struct Entry {
    Route route;
    double time;
    bool is_taken;
  };

  double longest_for(double cost) const;
  void enter(Route route);

  const Problem &problem_;
  RouteShaper shaper_;
  RrtConnect rrt_connect_;
  Roadmap roadmap_;
  Vec3 from_;
  Vec3 to_;
  bool is_direct_;
  std::vector<Entry> entries_;
  Entry lookalike_{{}, kInfinity, false};
  double least_overhead_ = kInfinity;
};

}  // namespace crane_core
