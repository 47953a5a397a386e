#pragma once

#include <BulletDynamics/Dynamics/btRigidBody.h>

#include <utility>

#include "crane_frame.hpp"

namespace crane::bullet {

// A massless rope from the moving pivot to a body's centre of mass, as one row of Bullet's solver.
//
// The row pulls along the rope as it lies at the start of a tick, just hard enough for it to have
// the right length at the end (the SHAKE integrator). A stock joint only corrects a share of its
// error afterwards, which lags behind the hoist and damps the swing.
class Rope {
 public:
  // What the distance to `end` differs from the hoist's position is kept from now on.
  Rope(const CraneFrame &frame, const DriveValues &position, const btVector3 &end);

  // Of the drives, on the world's clock.
  [[nodiscard]] const DriveValues &position() const { return position_; }
  [[nodiscard]] btVector3 pivot() const { return frame_.pivot(position_); }
  [[nodiscard]] btScalar length() const { return length_at(position_); }

  // The drives are to reach `position` after `time`. A tick that lasts otherwise goes by `speed`.
  // After that tick they stand still.
  void head_for(const DriveValues &position, const DriveValues &speed, double time);
  // For another body, whose centre lies this much lower.
  void lengthen(double metres);

  // Moves on by the tick that the solver is working on. Returns the direction in which it pulls,
  // and the least speed that the body must have along that.
  std::pair<btVector3, btScalar> advance(const btRigidBody &body, btScalar step);

 private:
  [[nodiscard]] btScalar length_at(const DriveValues &position) const {
    return frame_.to_units(position[CRANE_HOIST] + surplus_);
  }

  CraneFrame frame_;
  DriveValues position_;
  double surplus_;  // m
  DriveValues goal_;
  DriveValues speed_{};
  double time_to_goal_ = 0;
};

}  // namespace crane::bullet
