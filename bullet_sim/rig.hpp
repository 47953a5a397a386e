#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "bullet_sim/geometry.hpp"
#include "crane_planner.h"

namespace crane::bullet {

enum class Drive : std::uint8_t {
  kForce,    // the three drives' forces or torques, and nothing else; not for a boom crane
  kVelocity  // three motors hold the commanded speeds; the sway is free
};

struct RigOptions {
  Drive drive = Drive::kForce;
  double rate = 240;  // Hz; of Bullet's fixed step
  // With more than one, the rope can bend and has a little mass, which the planner does not model.
  int rope_links = 1;
};

// A crane of any type as a btMultiBody, in a dynamics world of its own. The load is a point mass on
// a rigid, massless rope of changing length, or on a chain of light links whose top one telescopes.
// It feels the config's damping and wind, and collides with nothing: see Proximity.
class Rig {
 public:
  // Starts in the state of a sample, which may be moving. No position or speed is set after this.
  // Throws std::invalid_argument for a rate or payload mass that is not positive and finite,
  // for more rope links than the rate can keep stable, for any frame but the default, and for
  // forces on a boom crane.
  Rig(const crane_config &config, const RigOptions &options, const crane_sample &start);
  Rig(Rig &&other) noexcept;
  Rig &operator=(Rig &&other) noexcept;
  Rig(const Rig &) = delete;
  Rig &operator=(const Rig &) = delete;
  ~Rig();

  [[nodiscard]] double time() const { return static_cast<double>(steps_) / options_.rate; }
  [[nodiscard]] double step_size() const { return 1 / options_.rate; }

  // Takes effect from the next step on. Throws as the constructor does.
  void set_drive(Drive drive);
  // N; likewise. It replaces the config's wind, and may change at every step, as gusts do.
  void set_wind(const btVector3 &force) { wind_ = force; }

  // The next step needs the mean command over one step size from this time. Bullet's speeds lie
  // half a step away from its positions, so forces are centred on the present and speeds are not.
  [[nodiscard]] double command_window_start() const;
  void step(const crane_drive_command &command);

  // During the next step, strikes the load with the impulse that would give a free one this speed.
  void push(const btVector3 &velocity_change);

  [[nodiscard]] LoadPose pose() const;
  // The pivot, then the lower end of each link. The last is the payload.
  [[nodiscard]] std::vector<btVector3> rope_points() const;
  // N or N m; what the drives exerted in the last step, however driven. As in crane_sample, a boom
  // crane's two torques are 0.
  [[nodiscard]] btVector3 drive_forces() const { return drive_forces_; }
  // Sway is that of the straight line from pivot to payload.
  // Rates are carried forward by half a step, to the time of the positions, with the last step's
  // acceleration. So after a push, let one more step pass before measuring.
  [[nodiscard]] crane_measurement measure() const;

 private:
  struct Mechanism;

  RigOptions options_;
  std::int64_t steps_ = 0;
  btVector3 drive_forces_;
  btVector3 wind_;
  std::unique_ptr<Mechanism> mechanism_;
};

}  // namespace crane::bullet
