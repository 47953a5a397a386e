#pragma once

#include <LinearMath/btTransform.h>

#include <cstdint>

#include "bullet_sim/adapter/kinematics.hpp"
#include "bullet_sim/adapter/vectors.hpp"

namespace crane::bullet {

// The two ends of the rope. The pivot also tells where the crane's members are.
struct LoadPose {
  btVector3 pivot{0, 0, 0};
  btVector3 payload{0, 0, 0};
};

// Kinematics in Bullet's types, for a config in the default frame. Every `drives` holds the three
// drives' positions.
class Geometry {
 public:
  explicit Geometry(const crane_config &config);

  [[nodiscard]] bool slews() const { return kinematics_.slews(); }
  [[nodiscard]] bool luffs() const { return kinematics_.luffs(); }

  [[nodiscard]] btVector3 pivot(const btVector3 &drives) const;
  [[nodiscard]] btVector3 pivot_velocity(const btVector3 &drives, const btVector3 &speeds) const;
  [[nodiscard]] btVector3 pivot_acceleration(const btVector3 &drives, const btVector3 &speeds,
                                             const btVector3 &accelerations) const;
  // The pivot's velocity for a unit speed of the first or the second drive.
  [[nodiscard]] btVector3 lever(const btVector3 &drives, int drive) const;
  // The drives' speeds that give a load on a stiff, upright rope this velocity.
  [[nodiscard]] btVector3 speeds_for(const btVector3 &drives, const btVector3 &velocity) const;

  // `on` is a CRANE_ON_* value.
  [[nodiscard]] btTransform member(uint32_t on, const btVector3 &pivot) const;
  // The payload's box is level, and turns with the slew.
  [[nodiscard]] btTransform payload_frame(const LoadPose &pose) const;

  // N; of the rope on a load at rest in the config's wind.
  [[nodiscard]] const btVector3 &rest_pull() const { return pull_; }
  // Its direction.
  [[nodiscard]] const btVector3 &rest_direction() const { return along_; }
  [[nodiscard]] LoadPose resting_pose(const btVector3 &drives) const;
  // The inverse, with the slew within half a turn of that in `near`.
  [[nodiscard]] btVector3 resting_drives(const btVector3 &payload,
                                         const btVector3 &near = {0, 0, 0}) const;
  // With the slew turned so.
  [[nodiscard]] btVector3 nearest_turn(btVector3 drives, const btVector3 &near) const;

  // m; the longest that each lever gets, and 1 for the hoist.
  [[nodiscard]] const btVector3 &longest_levers() const { return longest_levers_; }

 private:
  Kinematics kinematics_;
  double payload_yaw_;
  btVector3 pull_;
  btVector3 along_;
  btVector3 longest_levers_{1, 1, 1};
};

}  // namespace crane::bullet
