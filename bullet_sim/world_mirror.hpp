// Keeps a planner's obstacles equal to a Bullet world.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <utility>

#include "bullet_sim/shape_converter.hpp"

namespace crane::bullet {

// How many obstacles one sync changed.
struct SyncCounts {
  std::size_t added = 0;
  std::size_t moved = 0;
  std::size_t reshaped = 0;
  std::size_t removed = 0;

  [[nodiscard]] bool any() const { return added + moved + reshaped + removed > 0; }
};

class WorldMirror {
 public:
  // Syncs once. Planner and world must outlive every later sync; the obstacles outlive the mirror.
  // Other obstacles of the planner are left alone. `up_axis` is that of its config.
  WorldMirror(crane_planner *planner, const btCollisionWorld &world, ObjectFilter is_obstacle = {},
              uint32_t up_axis = CRANE_UP_Z);

  // Passes on objects that came, went or moved, and shapes that were swapped, scaled or resized.
  // Only a change cancels a sliced search. Throws std::invalid_argument, with the planner
  // untouched, if a shape cannot be converted, and crane::Error if the planner refuses a change.
  SyncCounts sync();

  // Makes the next sync read a shape again. Needed only where its vertices or heights changed
  // within the same bounds, or a new shape with those bounds took over its address.
  void reread(const btCollisionShape &shape) { converter_.forget(shape); }

  // For the ids in crane_check and in messages. It holds as of the last sync.
  [[nodiscard]] std::optional<ShapeSource> source_of(crane_obstacle_id id) const;

 private:
  // An object, and which of its compound's leaves.
  using Key = std::pair<const btCollisionObject *, std::size_t>;
  struct Mirrored {
    crane_obstacle_id id;
    ConvertedShape shape;
    bool seen = false;
  };

  void update(Mirrored &mirrored, ConvertedShape shape, SyncCounts &counts);
  void remove_unseen(SyncCounts &counts);

  crane_planner *planner_;
  const btCollisionWorld *world_;
  ObjectFilter is_obstacle_;
  ShapeConverter converter_;
  std::map<Key, Mirrored> mirrored_;
};

}  // namespace crane::bullet
