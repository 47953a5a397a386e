// The obstacles, by id and by place. One hierarchy holds the obstacles, and each assembly has its
// own.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "world/obstacle.hpp"

namespace crane_core {

class World {
 public:
  // Adds all or none, and returns the first of their consecutive ids.
  ObstacleId add(std::span<const Shape> shapes);
  // Null for an unknown id. replace, move and remove need a known one.
  const ConvexPart *find(ObstacleId id) const;
  void replace(ObstacleId id, const Shape &shape);
  void move(ObstacleId id, const Vec3 &center, const Mat3 &axes);
  void remove(ObstacleId id);

  // Of all that were ever added; 0 before the first.
  ObstacleId newest_id() const { return next_id_ - 1; }
  size_t size() const { return slots_.size() - removed_; }
  // Counts the changes.
  uint64_t revision() const { return revision_; }

  // Call between changes and queries, so that many changes cost one indexing.
  void index();

  // Calls visit(part) for the convex parts whose bounds overlap the box, until one call returns
  // false. The reference lasts for that call only.
  template <class Visit>
  bool all_near(const Box &box, Visit visit) const {
    const auto meets = [&](const Box &bounds) { return bounds.overlaps(box); };
    return all_obstacles(
        meets, [&](const Obstacle &obstacle) { return obstacle.all_parts(meets, visit); });
  }

  // Likewise for the obstacles whose bounds `meets`.
  template <class Meets, class Visit>
  bool all_obstacles(Meets meets, Visit visit) const {
    for (const uint32_t number : half_spaces_) {
      if (meets(obstacle(number).whole().bounds) && !visit(obstacle(number))) return false;
    }
    return tree_.all_of(meets, [&](uint32_t number) { return visit(obstacle(number)); });
  }

  // For queries that steer their own descent. Half-spaces stay out of the tree, whose boxes they
  // would make endless.
  const BoxTree &tree() const { return tree_; }
  std::span<const uint32_t> half_spaces() const { return half_spaces_; }
  const Obstacle &obstacle(uint32_t number) const { return slots_[number].obstacle; }

 private:
  struct Slot {
    Obstacle obstacle;
    bool removed = false;  // swept out by the next indexing
  };
  enum class Change { kNone, kBounds, kMembers };

  size_t slot_of(ObstacleId id) const;
  void note(Change change);
  void sweep();
  void rebuild();

  std::vector<Slot> slots_;  // by rising id
  size_t removed_ = 0;
  std::vector<uint32_t> half_spaces_;
  BoxTree tree_;
  double area_when_built_ = 0;
  ObstacleId next_id_ = 1;
  uint64_t revision_ = 0;
  Change change_ = Change::kNone;
};

}  // namespace crane_core
