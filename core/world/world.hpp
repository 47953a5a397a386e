// The obstacles, by id and by place.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "world/box_tree.hpp"
#include "world/convex.hpp"

namespace crane_core {

using ObstacleId = uint64_t;

struct Obstacle {
  ObstacleId id;
  Convex solid;
  Box bounds;
};

class World {
 public:
  // Adds all or none, and returns the first of their consecutive ids.
  ObstacleId add(std::span<const Convex> solids);
  // Null for an unknown id. The next two need a known one.
  const Obstacle *find(ObstacleId id) const;
  void replace(ObstacleId id, const Convex &solid);
  void remove(ObstacleId id);

  // Call between changes and queries, so that many changes cost one indexing.
  void index();

  // Calls visit(obstacle) for those whose bounds overlap the box, until one call returns false.
  template <class Visit>
  bool all_near(const Box &box, Visit visit) const {
    return tree_.all_of([&](const Box &bounds) { return bounds.overlaps(box); },
                        [&](uint32_t number) { return visit(obstacles_[number]); });
  }

 private:
  std::vector<Obstacle> obstacles_;  // by rising id
  BoxTree tree_;
  ObstacleId next_id_ = 0;
  bool indexed_ = true;
};

}  // namespace crane_core
