// Routes between two places, from the map of free space.
#pragma once

#include <optional>
#include <vector>

#include "planner/task.hpp"
#include "search/map/wavefront.hpp"
#include "search/route.hpp"

namespace crane_core {

// Some route, as soon as can be; empty if the map shows none, or is null. Keeps references.
Task<Route> any_route(const Problem &problem, FreeSpace *map, Vec3 from, Vec3 to);

// The shortest route, and then those that go other ways, shorter ones first. Each is empty if there
// is none.
class MapRoutes {
 public:
  // Each axis moves at up to its `speed`. Keeps references.
  MapRoutes(const Problem &problem, FreeSpace &map, const Vec3 &from, const Vec3 &to,
            const Vec3 &speed);

  // Gives up after about so many iterations, and goes on from there the next time.
  Task<Route> shortest(int steps);
  bool has_settled_shortest() const { return has_searched_ || !given_.empty(); }
  // After the shortest, one that takes about so many seconds more at most. It gives up likewise.
  Task<Route> another(double more, int steps);
  bool has_no_more() const { return has_searched_ && crossings_.empty(); }

 private:
  // A cell that both searches have reached, and so a way from end to end.
  struct Crossing {
    float cost;
    int forward;
    int backward;

    bool operator<(const Crossing &other) const {
      return cost > other.cost || (cost == other.cost && forward > other.forward);
    }
  };

  Task<> find_crossings(double bound, int steps);
  bool is_new(const Vec3 &place) const;

  const Problem &problem_;
  FreeSpace &map_;
  Vec3 from_;
  Vec3 to_;
  Vec3 speed_;
  Wavefront forward_;
  std::optional<Wavefront> backward_;
  bool has_searched_ = false;
  std::vector<Crossing> crossings_;  // a heap
  std::vector<Route> given_;
};

}  // namespace crane_core
