#include "driver/stick_space.hpp"

#include <algorithm>

#include "machine/drive_space.hpp"
#include "maths/angle.hpp"
#include "trajectory/mapping.hpp"

namespace crane_core {

StickSpace StickSpace::round(const Machine &machine, const Vec3 &start, bool follows_rope) {
  StickSpace space;
  const Vec3 center = machine.to_drive_space(start).z() * machine.lean();
  if (follows_rope) space.lean_ = machine.lean();
  space.center_ = center - start.z() * space.lean_;
  space.bearing_ = bearing_of(start - center);
  space.radius_ = (start - center).head<2>().norm();
  space.slack_ = 1e-3 * machine.length_tolerance();
  return space;
}

Motion<double> StickSpace::from_frame(const Motion<double> &motion) const {
  if (!is_round()) return motion;
  const Series z = Series::from_derivatives(motion[2]);
  const Series x = Series::from_derivatives(motion[0]) - (lean_.x() * z + center_.x());
  const Series y = Series::from_derivatives(motion[1]) - (lean_.y() * z + center_.y());
  const Series radius = square_root(x * x + y * y);
  const Series inverse = reciprocal(radius);
  Series angle = angle_of_unit(x * inverse, y * inverse);
  angle.terms[0] = turn_nearest(angle.terms[0] - bearing_, 0);
  return {(radius_ * angle).derivatives(), radius.derivatives(), motion[2]};
}

Vec3 StickSpace::from_frame(const Vec3 &position) const {
  return state_in(from_frame(motion_of(FlatState::at_rest(position)))).position();
}

Motion<double> StickSpace::to_frame(const Motion<double> &motion) const {
  if (!is_round()) return motion;
  const auto [cosine, sine] =
      cosine_and_sine(1 / radius_ * Series::from_derivatives(motion[0]) + bearing_);
  const Series radius = Series::from_derivatives(motion[1]);
  const Series z = Series::from_derivatives(motion[2]);
  return {(radius * cosine + lean_.x() * z + center_.x()).derivatives(),
          (radius * sine + lean_.y() * z + center_.y()).derivatives(), motion[2]};
}

Vec3 StickSpace::to_frame(const Vec3 &coordinates) const {
  return to_frame(FlatState::at_rest(coordinates)).position();
}

FlatState StickSpace::to_frame(const FlatState &state) const {
  return state_in(to_frame(motion_of(state)));
}

Trajectory StickSpace::to_frame(Trajectory motion) const {
  // rad. Each plan begins where the last one was after a moment, so the errors of wider arcs would
  // add up to a drift.
  constexpr double kWidestPart = 0.25;
  // Bounds the work for a motion that is not a number.
  constexpr double kMostParts = 64;
  if (!is_round()) return motion;
  const MotionMap map = [&](const Motion<double> &own) { return to_frame(own); };
  Trajectory mapped;
  for (const Piece &piece : motion.pieces()) {
    const double arc = piece.bounds().size().x() / radius_;
    append_mapped(mapped, piece, 1 + static_cast<int>(lesser(arc / kWidestPart, kMostParts)), map,
                  slack_);
  }
  return mapped;
}

double bearing_of(const Vec3 &vector) {
  const double length = vector.head<2>().norm();
  return length > 0 ? angle_of_unit(vector.x() / length, vector.y() / length) : 0;
}

Vec3 across_and_along(const Vec3 &vector, const Vec3 &position) {
  const Eigen::Vector2d out = position.head<2>().normalized();
  return {out.x() * vector.y() - out.y() * vector.x(), out.dot(vector.head<2>()), vector.z()};
}

}  // namespace crane_core
