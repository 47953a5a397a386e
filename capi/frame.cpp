#include "frame.hpp"

#include <Eigen/Geometry>

#include "field_checks.hpp"

namespace crane_abi {

using namespace crane_core;

namespace {

Vec3 up_of(uint32_t up_axis) {
  if (up_axis == CRANE_UP_Z) return {0, 0, 1};
  if (up_axis == CRANE_UP_Y) return {0, 1, 0};
  throw Refusal(Cause::kArgument, "up_axis is ", up_axis, "; it must be a CRANE_UP_*");
}

double sign_of(uint32_t handedness) {
  if (handedness == CRANE_RIGHT_HANDED) return 1;
  if (handedness == CRANE_LEFT_HANDED) return -1;
  throw Refusal(Cause::kArgument, "handedness is ", handedness,
                "; it must be CRANE_RIGHT_HANDED or CRANE_LEFT_HANDED");
}

Vec3 level_direction(const double *values, const Vec3 &up) {
  constexpr double kSteepest = 1e-4;  // wide enough for a transform kept in floats
  const Vec3 direction = each(bounded, values, "bridge_direction");
  const double rise = direction.dot(up);
  Vec3 level = direction - rise * up;
  if (level.norm() < kSmallestValue || std::abs(rise) > kSteepest * level.norm()) {
    throw Refusal(Cause::kArgument, "bridge_direction is (", values[0], ", ", values[1], ", ",
                  values[2], "); it must be at right angles to up_axis, and not 0");
  }
  return level;
}

// The constant coefficients are a point, and the others are vectors.
template <class Point, class Vector>
Piece mapped(Piece piece, Point map_point, Vector map_vector) {
  for (int power = 0; power < kPieceSize; ++power) {
    const Vec3 before(piece.axes[0][power], piece.axes[1][power], piece.axes[2][power]);
    const Vec3 after = power == 0 ? map_point(before) : map_vector(before);
    for (int axis = 0; axis < 3; ++axis) piece.axes[axis][power] = after[axis];
  }
  return piece;
}

}  // namespace

Frame::Frame(const crane_config &config, const Vec3 &shift)
    : up_axis_(config.up_axis),
      handedness_(config.handedness),
      units_per_meter_(within(config.units_per_meter, 1e-3, 1e6, "units_per_meter")),
      origin_(each(bounded, config.crane_origin, "crane_origin")),
      shift_(shift) {
  const Vec3 up = up_of(up_axis_);
  const Vec3 x(1, 0, 0);
  swizzle_.row(1) = sign_of(handedness_) * cross(up, x);
  swizzle_.row(2) = up;
  turn_.row(0) = (swizzle_ * level_direction(config.bridge_direction, up)).normalized();
  turn_.row(1) = Vec3(-turn_(0, 1), turn_(0, 0), 0);
  to_crane_ = turn_ * swizzle_;
  to_level_ = units_per_meter_ * to_crane_.transpose();
  is_plain_ = to_level_ == Mat3::Identity();
}

Piece Frame::piece_in(const Piece &piece) const {
  return mapped(
      piece, [&](const Vec3 &point) { return point_in(point); },
      [&](const Vec3 &vector) { return vector_in(vector); });
}

Piece Frame::piece_out(const Piece &piece) const {
  return mapped(
      piece, [&](const Vec3 &point) { return point_out(point); },
      [&](const Vec3 &vector) { return vector_out(vector); });
}

Mat3 Frame::axes_in(const double *rotation) const {
  // In a mirror, a turn runs the other way.
  const Vec3 axis = sign_of(handedness_) * (swizzle_ * Vec3(rotation));
  const Eigen::Quaterniond turn(rotation[3], axis.x(), axis.y(), axis.z());
  // Wide enough for a quaternion kept in floats.
  if (!(std::abs(turn.norm() - 1) <= 1e-3)) {
    throw Refusal(Cause::kArgument, "rotation has length ", turn.norm(),
                  "; it must be a unit quaternion");
  }
  return turn_ * turn.normalized().toRotationMatrix();
}

bool Frame::has_conventions_of(const Frame &other) const {
  return up_axis_ == other.up_axis_ && handedness_ == other.handedness_ &&
         units_per_meter_ == other.units_per_meter_;
}

}  // namespace crane_abi
