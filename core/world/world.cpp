#include "world/world.hpp"

#include <algorithm>

namespace crane_core {

ObstacleId World::add(std::span<const Convex> solids) {
  const size_t needed = obstacles_.size() + solids.size();
  if (needed > obstacles_.capacity()) obstacles_.reserve(needed + obstacles_.size());
  const ObstacleId first = next_id_;
  for (const Convex &solid : solids) obstacles_.push_back({next_id_++, solid, solid.bounds()});
  indexed_ = false;
  return first;
}

const Obstacle *World::find(ObstacleId id) const {
  const auto found = std::partition_point(obstacles_.begin(), obstacles_.end(),
                                          [&](const Obstacle &other) { return other.id < id; });
  return found != obstacles_.end() && found->id == id ? &*found : nullptr;
}

void World::replace(ObstacleId id, const Convex &solid) {
  obstacles_[find(id) - obstacles_.data()] = {id, solid, solid.bounds()};
  indexed_ = false;
}

void World::remove(ObstacleId id) {
  obstacles_.erase(obstacles_.begin() + (find(id) - obstacles_.data()));
  indexed_ = false;
}

void World::index() {
  if (indexed_) return;
  std::vector<Box> boxes;
  boxes.reserve(obstacles_.size());
  for (const Obstacle &obstacle : obstacles_) boxes.push_back(obstacle.bounds);
  tree_ = BoxTree(boxes);
  indexed_ = true;
}

}  // namespace crane_core
