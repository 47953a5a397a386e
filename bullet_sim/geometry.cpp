#include "bullet_sim/geometry.hpp"

#include <algorithm>

namespace crane::bullet {

Geometry::Geometry(const crane_config &config)
    : kinematics_(config),
      payload_yaw_(config.payload_yaw),
      pull_(btVector3(0, 0, config.payload_mass * config.gravity) - to_vector(config.wind_force)),
      along_(pull_.x() / pull_.length(), pull_.y() / pull_.length(), pull_.z() / pull_.length()) {
  if (!slews()) return;
  const double outermost = luffs() ? std::max(config.luff_range[0], 0.0) : config.trolley_range[1];
  for (const int drive : {0, 1}) longest_levers_[drive] = lever({0, outermost, 0}, drive).length();
}

btVector3 Geometry::pivot(const btVector3 &drives) const {
  return to_vector(kinematics_.pivot(to_vertex(drives)));
}

btVector3 Geometry::pivot_velocity(const btVector3 &drives, const btVector3 &speeds) const {
  return to_vector(kinematics_.pivot_velocity(to_vertex(drives), to_vertex(speeds)));
}

btVector3 Geometry::pivot_acceleration(const btVector3 &drives, const btVector3 &speeds,
                                       const btVector3 &accelerations) const {
  return to_vector(kinematics_.pivot_acceleration(to_vertex(drives), to_vertex(speeds),
                                                  to_vertex(accelerations)));
}

btVector3 Geometry::lever(const btVector3 &drives, int drive) const {
  return to_vector(kinematics_.levers(to_vertex(drives)).at(drive));
}

btVector3 Geometry::speeds_for(const btVector3 &drives, const btVector3 &velocity) const {
  btVector3 speeds(0, 0, 0);
  for (const int drive : {0, 1}) {
    const btVector3 level = lever(drives, drive) * btVector3(1, 1, 0);
    if (!level.fuzzyZero()) speeds[drive] = velocity.dot(level) / level.length2();
  }
  speeds[CRANE_HOIST] = pivot_velocity(drives, speeds).z() - velocity.z();
  return speeds;
}

btTransform Geometry::member(uint32_t on, const btVector3 &pivot) const {
  const auto [origin, slew, luff] = kinematics_.member(on, kinematics_.drives_at(to_vertex(pivot)));
  return btTransform(btQuaternion({0, 0, 1}, slew) * btQuaternion({0, -1, 0}, luff),
                     to_vector(origin));
}

btTransform Geometry::payload_frame(const LoadPose &pose) const {
  const double slew = kinematics_.slew(kinematics_.drives_at(to_vertex(pose.pivot)));
  return btTransform(btQuaternion({0, 0, 1}, slew + payload_yaw_), pose.payload);
}

LoadPose Geometry::resting_pose(const btVector3 &drives) const {
  const btVector3 top = pivot(drives);
  return {top, top - drives[CRANE_HOIST] * along_};
}

btVector3 Geometry::resting_drives(const btVector3 &payload, const btVector3 &near) const {
  return nearest_turn(to_vector(kinematics_.drives_holding(to_vertex(payload), to_vertex(along_))),
                      near);
}

btVector3 Geometry::nearest_turn(btVector3 drives, const btVector3 &near) const {
  if (slews()) drives[CRANE_SLEW] = turn_nearest(drives[CRANE_SLEW], near[CRANE_SLEW]);
  return drives;
}

}  // namespace crane::bullet
