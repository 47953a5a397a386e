#pragma once

#include <LinearMath/btTransform.h>

#include <array>
#include <cstdint>

#include "crane_planner.h"
#include "kinematics.hpp"
#include "vectors.hpp"

namespace crane::bullet {

// By drive, as in crane_output.
using DriveValues = std::array<double, 3>;

// Where a valid config puts its crane in the Bullet world.
class CraneFrame {
 public:
  using Axes = std::array<btVector3, 3>;

  explicit CraneFrame(const crane_config &config)
      : kinematics_(config),
        unit_(config.units_per_meter),
        payload_yaw_(config.payload_yaw),
        origin_(to_vector(config.crane_origin)) {
    const btVector3 up = config.up_axis == CRANE_UP_Y ? btVector3(0, 1, 0) : btVector3(0, 0, 1);
    const btVector3 forward = to_vector(config.bridge_direction).normalized();
    const btVector3 left =
        config.handedness == CRANE_RIGHT_HANDED ? up.cross(forward) : forward.cross(up);
    axes_ = {forward, left, up};
  }

  [[nodiscard]] const Kinematics &kinematics() const { return kinematics_; }
  [[nodiscard]] const btVector3 &up() const { return axes_[2]; }
  [[nodiscard]] btScalar to_units(double metres) const {
    return static_cast<btScalar>(metres * unit_);
  }
  [[nodiscard]] double to_metres(double units) const { return units / unit_; }

  // The rope's top.
  [[nodiscard]] btVector3 pivot(const DriveValues &position) const {
    return place(kinematics_.pivot(position));
  }

  // A growing slew turns about this, by Bullet's rule of the right hand.
  [[nodiscard]] btVector3 slew_axis() const { return axes_[0].cross(axes_[1]); }
  [[nodiscard]] btQuaternion turn(double slew) const {
    // A float could not resolve an angle of many turns.
    return {slew_axis(), static_cast<btScalar>(turn_nearest(slew, 0))};
  }

  // As CraneAction::member_pose.
  [[nodiscard]] btTransform member(uint32_t on, const DriveValues &position) const {
    const Kinematics::Placement member = kinematics_.member(on, position);
    const btQuaternion raised(axes_[0].cross(axes_[2]), static_cast<btScalar>(member.luff));
    return btTransform(turn(member.slew) * raised, place(member.origin));
  }

  // Those of the payload's box, at that slew.
  [[nodiscard]] Axes payload_axes(double slew) const {
    const btQuaternion heading = turn(slew + payload_yaw_);
    return {quatRotate(heading, axes_[0]), quatRotate(heading, axes_[1]), axes_[2]};
  }

  // For a load that rests there while its rope pulls with that force.
  [[nodiscard]] double slew_holding(const btVector3 &load, const btVector3 &pull) const {
    return kinematics_.slew(kinematics_.drives_holding(along_axes(load - origin_, unit_),
                                                       along_axes(pull, pull.length())));
  }

 private:
  [[nodiscard]] btVector3 place(const Kinematics::Triple &point) const {
    return (origin_ + to_units(point[2]) * axes_[2]) +
           (to_units(point[0]) * axes_[0] + to_units(point[1]) * axes_[1]);
  }
  [[nodiscard]] Kinematics::Triple along_axes(const btVector3 &vector, double unit) const {
    return {vector.dot(axes_[0]) / unit, vector.dot(axes_[1]) / unit, vector.dot(axes_[2]) / unit};
  }

  Kinematics kinematics_;
  double unit_;
  double payload_yaw_;
  btVector3 origin_;
  Axes axes_;  // the crane's x, y and z
};

}  // namespace crane::bullet
