// Turns Bullet collision shapes into obstacles. An obstacle contains everything that Bullet would
// collide with, margin and local scaling included. The Bullet world's axes and unit are the
// level's, and `up_axis` is that of the planner's config.
//
// The CMake target crane::bullet compiles the code behind this with your target, and so against
// your own Bullet, of either precision.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "crane_planner.hpp"

class btCollisionObject;
class btCollisionShape;
class btCollisionWorld;
class btTransform;

namespace crane {
struct ObstacleArrays;  // opaque
}

namespace crane::bullet {

struct ShapeSource {
  const btCollisionObject *object = nullptr;  // null for a shape converted without one
  const btCollisionShape *shape = nullptr;    // within a compound, the child
};

// Says whether an object is an obstacle. Use it to leave out the crane itself, and triggers.
using ObjectFilter = std::function<bool(const btCollisionObject &)>;

// ---- Converting once

struct ConvertedShape {
  ShapeSource source;
  crane_obstacle obstacle{};
  bool enclosed = false;  // the planner has no such shape, and this is a hull around it
  std::shared_ptr<const ObstacleArrays> arrays;  // keeps alive what `obstacle` points to
};

struct RejectedShape {
  ShapeSource source;
  std::string reason;
};

struct Conversion {
  std::vector<ConvertedShape> converted;
  std::vector<RejectedShape> rejected;

  // Throws std::invalid_argument if any shape was rejected: a plan could pass straight through it.
  void throw_if_rejected() const;
  // Throws likewise. Hulls and meshes point into this conversion, so keep it until they are added.
  [[nodiscard]] std::vector<crane_obstacle> obstacles() const &;
  void obstacles() const && = delete;
};

// These and WorldMirror throw std::invalid_argument if `up_axis` is no CRANE_UP_* value.
[[nodiscard]] Conversion convert_shape(const btCollisionShape &shape, const btTransform &pose,
                                       uint32_t up_axis);
[[nodiscard]] Conversion convert_object(const btCollisionObject &object, uint32_t up_axis);
[[nodiscard]] Conversion convert_world(const btCollisionWorld &world, uint32_t up_axis,
                                       const ObjectFilter &is_obstacle = {});

// ---- Following a world that changes

// How many obstacles one sync changed.
struct SyncCounts {
  std::size_t added = 0;
  std::size_t moved = 0;
  std::size_t reshaped = 0;
  std::size_t removed = 0;

  [[nodiscard]] bool any() const { return added + moved + reshaped + removed > 0; }
};

// Keeps a planner's obstacles equal to a Bullet world, and leaves its other obstacles alone.
class WorldMirror {
 public:
  // Syncs once. Planner and world must outlive every later sync; the obstacles outlive the mirror.
  WorldMirror(crane_planner *planner, const btCollisionWorld &world, uint32_t up_axis,
              ObjectFilter is_obstacle = {});
  // A mirror that was moved from may only be assigned to or destroyed.
  WorldMirror(WorldMirror &&other) noexcept;
  WorldMirror &operator=(WorldMirror &&other) noexcept;
  ~WorldMirror();

  // Passes on objects that came, went or moved, and shapes that were swapped, scaled or resized.
  // Only a change cancels a sliced search. Throws std::invalid_argument, with the planner
  // untouched, if a shape cannot be converted, and crane::Error if the planner refuses a change.
  SyncCounts sync();

  // Makes the next sync read a shape again, or all the children of a compound. Needed only where
  // its vertices or heights changed within the same bounds, or a new shape with those bounds took
  // over its address.
  void reread(const btCollisionShape &shape);

  // For the ids in crane_check and in messages. It holds as of the last sync.
  [[nodiscard]] std::optional<ShapeSource> source_of(crane_obstacle_id id) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace crane::bullet
