// What must keep clear of obstacles, as a list of convex shapes on points that move with the crane.
#pragma once

#include <bit>
#include <cstdint>

#include "maths/vector.hpp"

namespace crane_core {

// A level box, grown by a radius.
struct Payload {
  double mass = 0;
  Vec3 half_size = Vec3::Zero();
  double radius = 0;
  double yaw = 0;  // rad from the bridge's travel, or from the jib or boom, with which it turns
};

// An anchor is a point whose place follows from the payload's motion. Every machine has these two
// first, and may add points on its steel.
enum AnchorIndex { kPayloadCenter = 0, kRopeTop = 1 };
// Every machine has these two bodies first.
enum BodyIndex { kPayloadBody = 0, kRopeBody = 1 };

// Proofs keep these on the stack. There are two more than payload and rope need, for a crane's
// steel.
inline constexpr int kMaxAnchors = 4;
inline constexpr int kMaxBodies = 4;

// Parts are the bodies from this one on, in the order of CraneSpec::parts.
inline constexpr int kFirstPartBody = 2;

// Where the load meets the crane's own steel, that part stands in for an obstacle. No world gets as
// far as these ids.
inline constexpr uint64_t kFirstPartId = uint64_t{1} << 62U;

// Counted from 1, the part that is either that body or stands in for that obstacle; or 0.
constexpr int part_number(int body, uint64_t obstacle) {
  if (obstacle >= kFirstPartId) return static_cast<int>(obstacle - kFirstPartId) + 1;
  return body >= kFirstPartBody ? body - kFirstPartBody + 1 : 0;
}

// One bit for each body.
using BodySet = uint32_t;

template <class Test>
CRANE_INLINE BodySet members_where(BodySet bodies, Test test) {
  for (int body = 0; bodies >> body != 0; ++body) {
    if ((bodies >> body & 1U) != 0 && !test(body)) bodies &= ~(1U << body);
  }
  return bodies;
}

// Drops members up to the first that passes, and keeps the others untested.
template <class Test>
CRANE_INLINE BodySet members_from_first(BodySet bodies, Test test) {
  while (bodies != 0 && !test(std::countr_zero(bodies))) bodies &= bodies - 1;
  return bodies;
}

// The convex hull of consecutive anchors, grown by a level box and a radius.
struct Body {
  int first_anchor;
  int anchor_count;
  Vec3 half_size = Vec3::Zero();
  double radius = 0;
  // Along each axis, half of how wide it is at least. See ClearanceRule::thickening.
  Vec3 half_width = half_size.array() + radius;

  int end_anchor() const { return first_anchor + anchor_count; }
  // The box around it, given one around its anchors.
  Box bounds_around(const Box &anchors) const { return anchors.grown(half_size).grown(radius); }
};

}  // namespace crane_core
