#include "refinement/box_normal.hpp"

#include <algorithm>
#include <array>

namespace crane_core {
namespace {

CRANE_INLINE Vec3 offset_from(const Vec3 &half, const Vec3 &point) {
  return point - point.cwiseMax(-half).cwiseMin(half);
}

// The least offset from a box about the origin to a line. Along the line, half the squared distance
// has a slope that is linear between the places where it crosses the planes of the faces.
Vec3 offset_to_line(const Vec3 &half, const Vec3 &from, const Vec3 &to) {
  const Vec3 along = to - from;
  Vec3 before = offset_from(half, from);
  if (before.dot(along) >= 0) return before;
  Vec3 after = offset_from(half, to);
  if (after.dot(along) <= 0) return after;
  double low = 0;
  double high = 1;
  for (int face = 0; face < 6; ++face) {
    const int axis = face / 2;
    const double share = ((face % 2 == 0 ? half[axis] : -half[axis]) - from[axis]) / along[axis];
    if (!(low < share && share < high)) continue;
    const Vec3 offset = offset_from(half, from + share * along);
    const bool is_before = offset.dot(along) < 0;
    (is_before ? low : high) = share;
    (is_before ? before : after) = offset;
  }
  return before + (after - before) * (before.dot(along) / (before - after).dot(along));
}

}  // namespace

std::optional<Vec3> normal_from_box(const Convex &solid, const Sweep &sweep) {
  // Share of the box's size. At a smaller distance, rounding would decide the direction.
  constexpr double kLeastDistance = 1e-7;
  constexpr size_t kMostPoints = 4;
  const size_t count = sweep.points.size();
  if (solid.core != Convex::Core::kBox || count < 2 || count > kMostPoints) return std::nullopt;
  // Only a box in the sweep's own orientation can simply be grown by it.
  const bool is_turned = solid.axes != Mat3::Identity();
  if (is_turned && !sweep.half_size.isZero(0)) return std::nullopt;
  const Vec3 half = solid.half_size + sweep.half_size;
  const Vec3 center = solid.center - Vec3(0, 0, sweep.rise);
  std::array<Vec3, kMostPoints> points;
  for (size_t i = 0; i < count; ++i) {
    points[i] = sweep.points[i] - center;
    if (is_turned) points[i] = solid.axes.transpose() * points[i];
  }
  // The nearest point is on an edge of the sweep if no other corner lies behind the plane there.
  constexpr std::array<std::array<size_t, 2>, 6> kEdges = {
      {{0, 1}, {0, 2}, {1, 3}, {2, 3}, {0, 3}, {1, 2}}};
  const double least = kLeastDistance * half.sum();
  for (const auto &[first, second] : kEdges) {
    if (second >= count) continue;
    const Vec3 offset = offset_to_line(half, points[first], points[second]);
    const double distance = offset.norm();
    if (!(distance > least)) break;
    const Vec3 normal = offset / distance;
    const double plane = normal.cwiseAbs().dot(half) + distance - least;
    const auto is_in_front = [&](const Vec3 &point) { return normal.dot(point) >= plane; };
    if (std::all_of(points.begin(), points.begin() + count, is_in_front)) {
      return is_turned ? solid.axes * normal : normal;
    }
  }
  return std::nullopt;
}

}  // namespace crane_core
