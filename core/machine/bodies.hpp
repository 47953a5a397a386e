// What must keep clear of obstacles, as a list of convex shapes on points that move with the crane.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <vector>

#include "maths/vector.hpp"
#include "world/obstacle.hpp"

namespace crane_core {

struct CraneSpec;

// A level box, grown by a radius.
struct Payload {
  double mass = 0;
  Vec3 half_size = Vec3::Zero();
  double radius = 0;
  double yaw = 0;  // rad from the bridge's travel, or from the jib or boom, with which it turns
};

// An anchor is a point whose place follows from the payload's motion. The crane's members
// follow from the rope's top; see members.hpp.
enum AnchorIndex { kPayloadCenter = 0, kRopeTop = 1 };
// Every machine has these two bodies first.
enum BodyIndex { kPayloadBody = 0, kRopeBody = 1 };

inline constexpr int kMaxAnchors = 2;

// In the order of CRANE_ON_*.
enum class Member { kBase, kBridge, kTrolley, kSlew, kBoom };
inline constexpr int kMemberCount = 5;

// Parts are the bodies from this one on, in the order of CraneSpec::parts.
inline constexpr int kFirstPartBody = 2;

// Where the load meets the crane's own steel, that part stands in for an obstacle. No world gets as
// far as these ids.
inline constexpr uint64_t kFirstPartId = uint64_t{1} << 62U;

constexpr bool is_part(ObstacleId obstacle) { return obstacle >= kFirstPartId; }
constexpr int body_of_part(ObstacleId obstacle) {
  return static_cast<int>(obstacle - kFirstPartId) + kFirstPartBody;
}

// Counted from 1, the part that is either that body or stands in for that obstacle; or 0.
constexpr int part_number(int body, uint64_t obstacle) {
  if (obstacle >= kFirstPartId) return static_cast<int>(obstacle - kFirstPartId) + 1;
  return body >= kFirstPartBody ? body - kFirstPartBody + 1 : 0;
}

// One bit for each body.
using BodySet = uint32_t;
inline constexpr BodySet kPayloadAndRope = 1U << kPayloadBody | 1U << kRopeBody;

template <class Test>
CRANE_INLINE BodySet members_where(BodySet bodies, Test test) {
  for (BodySet left = bodies; left != 0; left &= left - 1) {
    if (const int body = std::countr_zero(left); !test(body)) bodies &= ~(1U << body);
  }
  return bodies;
}

// Drops members up to the first that passes, and keeps the others untested.
template <class Test>
CRANE_INLINE BodySet members_from_first(BodySet bodies, Test test) {
  while (bodies != 0 && !test(std::countr_zero(bodies))) bodies &= bodies - 1;
  return bodies;
}

// The convex hull of consecutive anchors, grown by a radius and by either a box along the axes or a
// shape. A part's one anchor is the rope's top, but its shape is placed by its member's frame.
struct Body {
  int first_anchor;
  int anchor_count;
  Vec3 half_size = Vec3::Zero();
  double radius = 0;
  // Along each axis, half of how wide it is at least. See ClearanceRule::thickening.
  Vec3 half_width = half_size.array() + radius;

  // Half the sizes of boxes along the axes, around the payload's core and within it, at any slew.
  Vec3 extent = half_size;
  Vec3 inner = half_size;

  bool has_shape = false;
  Member on = Member::kBase;  // that carries a part, or that the payload turns with
  ConvexPart shape{};         // in that member's frame; a part's is its stand-in for an obstacle
  Box core{};                 // around that, less the radius
  // Of a part; see members.hpp.
  Box envelope{};
  double suspension_gap = kInfinity;

  bool is_part() const { return first_anchor == kRopeTop; }
  // Whether it is steel that the rope hangs from, and so cannot keep that clearance from.
  bool carries_rope(double clearance) const { return suspension_gap < clearance; }
  int end_anchor() const { return first_anchor + anchor_count; }
  // The box around payload or rope, given one around its anchors.
  Box bounds_around(const Box &anchors) const { return anchors.grown(extent).grown(radius); }
};

// The parts refer to the points of the data sheet's hulls.
std::vector<Body> bodies_of(const CraneSpec &crane);

// For messages: 'the payload', 'the rope', 'part "cabin"' or 'part 2'.
std::string name_of_body(const CraneSpec &crane, int body);
// Likewise 'obstacle 7', or the part that stands in for one.
std::string name_of_obstacle(const CraneSpec &crane, ObstacleId obstacle);

}  // namespace crane_core
