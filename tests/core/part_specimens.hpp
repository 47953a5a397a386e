// Cranes with parts, and where those are by the drives' own positions.
#pragma once

#include <Eigen/Geometry>

#include "brute_force.hpp"
#include "slewing_specimens.hpp"

namespace crane_core {

inline CraneSpec with_parts(CraneSpec crane, std::vector<Part> parts) {
  crane.parts = std::make_shared<const std::vector<Part>>(std::move(parts));
  return crane;
}

inline Convex capsule_between(const Vec3 &from, const Vec3 &to, double radius) {
  Convex capsule = box_at((from + to) / 2, {0, 0, (to - from).norm() / 2}, radius);
  const Vec3 along = (to - from).normalized();
  capsule.axes.col(0) = along.unitOrthogonal();
  capsule.axes.col(1) = cross(along, capsule.axes.col(0));
  capsule.axes.col(2) = along;
  return capsule;
}

inline double distance_to_capsule(const Convex &solid, const Convex &capsule) {
  const Vec3 half = capsule.axes.col(2) * capsule.half_size.z();
  return distance_to_segment(solid, capsule.center - half, capsule.center + half) - capsule.radius;
}

inline Mat3 turn_about(const Vec3 &axis, double angle) {
  return Eigen::AngleAxisd(angle, axis).toRotationMatrix();
}

inline Convex placed_on(const CraneSpec &crane, Member on, Convex solid, const Vec3 &drives) {
  const auto move = [&](const Mat3 &turn, const Vec3 &shift) {
    solid.center = turn * solid.center + shift;
    solid.axes = turn * solid.axes;
  };
  if (on == Member::kBase) return solid;
  const double trolley = on == Member::kTrolley ? drives[kTrolley] : 0;
  if (!crane.slews()) {
    move(Mat3::Identity(), {drives[kBridge], trolley, 0});
    return solid;
  }
  if (on == Member::kBoom) {
    move(turn_about(-Vec3::UnitY(), drives[kLuff]),
         {crane.boom.foot_radius, 0, crane.boom.foot_height});
  }
  move(Mat3::Identity(), {trolley, 0, 0});
  move(turn_about(Vec3::UnitZ(), drives[kSlew]), Vec3::Zero());
  return solid;
}

// The crane at one instant of a motion.
struct Stance {
  Stance(const Machine &machine, const Piece &piece, double time)
      : crane(machine.data_sheet()),
        sample(machine.sample_at(piece.motion(time))),
        center(piece.position(time)) {}

  Convex part(size_t index) const {
    const Part &given = (*crane.parts)[index];
    return placed_on(crane, given.on, given.solid, sample.state.drive_position);
  }
  Convex payload() const {
    Convex box = box_at(center, crane.payload.half_size, crane.payload.radius);
    const double slew = crane.slews() ? sample.state.drive_position[kSlew] : 0;
    box.axes = turn_about(Vec3::UnitZ(), slew + crane.payload.yaw);
    return box;
  }

  const CraneSpec &crane;
  CraneSample sample;
  Vec3 center;
};

// Of gap(stance) over a motion.
template <class GapOf>
double least_along(const Machine &machine, std::span<const Piece> pieces, GapOf gap,
                   int samples = 60) {
  double least = kInfinity;
  for (const Piece &piece : pieces) {
    const auto at = [&](double time) { return gap(Stance(machine, piece, time)); };
    least = std::min(least, lowest_over(piece.duration, at, samples));
  }
  return least;
}

}  // namespace crane_core
