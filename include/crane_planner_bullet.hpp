// Runs a crane in a Bullet world (CraneAction), and turns Bullet collision shapes into obstacles.
// An obstacle contains everything that Bullet would collide with, margin and local scaling
// included. The Bullet world's axes and unit are the level's, and `up_axis` is that of the
// planner's config.
//
// The CMake target crane::bullet compiles the code behind this with your target, and so against
// your own Bullet, of either precision.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "crane_planner.hpp"

#if __has_include(<BulletDynamics/Dynamics/btActionInterface.h>)
#include <BulletDynamics/Dynamics/btActionInterface.h>
#endif

class btCollisionObject;
class btCollisionShape;
class btCollisionWorld;
class btDynamicsWorld;
class btRigidBody;
class btTransform;
class btTypedConstraint;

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

// ---- The plugin (since 1.1)

// A body of the crane's own, such as its mast or jib. It has no mass, and is built where it would
// be with every drive at 0. To have the planner keep it clear, describe it in the config's parts
// too.
struct SteelBody {
  btRigidBody *body = nullptr;
  uint32_t on = CRANE_ON_BASE;  // CRANE_ON_*; the member that carries it
};

struct CraneOptions {
  // Measures the load in every tick, and steers it back to the plan. Give the config a reserve.
  bool feedback = false;
  // A `position` of 0 stands for the load's. A `drive_lag` needs `drives`.
  crane_driver_config driver = make<crane_driver_config>();
  // Leaves out more than the crane's own bodies and objects without contact response.
  ObjectFilter is_obstacle{};
  // A model of real drives: the mean speeds, in m/s or rad/s, that they reach over a time step
  // under this command. Without one, they do exactly as they are told.
  std::function<std::array<double, 3>(const crane_output &command, double time_step)> drives{};
  // These are no obstacles, and move with their members as kinematic bodies.
  std::vector<SteelBody> steel{};
};

#if __has_include(<BulletDynamics/Dynamics/btActionInterface.h>)

// A crane of your own bodies. After world.addAction(&crane), every tick mirrors the world's other
// objects, updates the driver, and moves steel, trolley and rope.
class CraneAction final : public btActionInterface {
 public:
  // Both bodies must be in the world: the trolley without mass, and the load at rest where it is
  // to hang. The trolley becomes kinematic and moves above the load, at its own height or at a
  // boom's tip. It is built as at a slew of 0. The load hangs by its centre of mass, stays level
  // and never sleeps. Both turn with the slew, and otherwise not at all.
  //
  // The config's up axis, gravity and damping are replaced by the load's, and so are a payload mass
  // or shape that it leaves at 0. Throws std::invalid_argument or crane::Error.
  //
  // Include btBulletDynamicsCommon.h where you call this, and give no template argument.
  template <typename Constraint = btTypedConstraint>
  CraneAction(const crane_config &config, btDynamicsWorld &world, btRigidBody &trolley,
              btRigidBody &load, CraneOptions options = {})
      : CraneAction(config, world, trolley, load, std::move(options), Joint<Constraint>::create) {}
  CraneAction(const CraneAction &) = delete;
  CraneAction &operator=(const CraneAction &) = delete;
  // Leaves the world, and lets go of the load. The world and the bodies must still exist.
  ~CraneAction() override;

  // For orders. Leave its update and change_load to this class.
  [[nodiscard]] Driver &driver();
  // For reading plans, and for obstacles that Bullet does not have.
  [[nodiscard]] Planner &planner();
  // Of the last tick.
  [[nodiscard]] const crane_output &output() const;
  // What the last tick failed at, such as a shape that cannot be converted; otherwise empty. The
  // crane pauses for as long as that lasts.
  [[nodiscard]] const std::string &error() const;

  // Where a member is now: its origin as in CRANE_ON_*, and its rotation from how it lies with
  // every drive at 0, when a jib or boom points level along bridge_direction. Throws
  // std::invalid_argument for a member that the crane lacks.
  [[nodiscard]] btTransform member_pose(uint32_t on) const;

  // N; tells the planner of a steady wind. Applying it to the load is up to you.
  void set_wind(const btVector3 &force);

  // Hangs a body from the rope. The load that the crane began with rides above it as the hook. Both
  // act at once, and return false unless the crane rests without orders, and the hook is free and
  // above the cargo, or has one to put down. They throw if the crane cannot hold the new load
  // there.
  bool pick_up(btRigidBody &cargo);
  bool put_down();

  void updateAction(btCollisionWorld *world, btScalar time_step) noexcept override;
  void debugDraw(btIDebugDraw *drawer) override;

 private:
  struct State;

  // For a tick of this length, gives the rope's direction and the body's least speed along it.
  using Pull = std::function<std::pair<btVector3, btScalar>(btScalar)>;
  using JointMaker = std::shared_ptr<btTypedConstraint> (*)(btRigidBody &, Pull);

  // A template, since merely including btTypedConstraint.h makes a program need BulletDynamics, and
  // one that only converts shapes may not link that.
  template <typename Constraint>
  struct Joint final : Constraint {
    using Type = decltype(std::declval<Constraint>().getConstraintType());

    static std::shared_ptr<btTypedConstraint> create(btRigidBody &body, Pull rope) {
      return std::shared_ptr<Joint>(new Joint(body, std::move(rope)));
    }

    Joint(btRigidBody &body, Pull rope)
        : Constraint(Type::MAX_CONSTRAINT_TYPE, body), pull(std::move(rope)) {}
    void getInfo1(typename Constraint::btConstraintInfo1 *rows) override { *rows = {1, 0}; }
    void getInfo2(typename Constraint::btConstraintInfo2 *row) override {
      const auto [direction, speed] = pull(1 / row->fps);
      for (int axis = 0; axis < 3; ++axis) row->m_J1linearAxis[axis] = direction[axis];
      *row->m_constraintError = speed;
      *row->cfm = 0;
      *row->m_lowerLimit = 0;  // A rope cannot push.
      *row->m_upperLimit = SIMD_INFINITY;
    }
    void setParam(int /*number*/, btScalar /*value*/, int /*axis*/) override {}
    [[nodiscard]] btScalar getParam(int /*number*/, int /*axis*/) const override { return 0; }

    Pull pull;
  };

  CraneAction(const crane_config &config, btDynamicsWorld &world, btRigidBody &trolley,
              btRigidBody &load, CraneOptions options, JointMaker create_joint);

  std::unique_ptr<State> state_;
};

#endif

}  // namespace crane::bullet
