// What must keep clear of obstacles, as a list of convex shapes on points that move with the crane.
#pragma once

#include <cstdint>

#include "maths/vector.hpp"

namespace crane_core {

// A level box, grown by a radius.
struct Payload {
  double mass = 0;
  Vec3 half_size = Vec3::Zero();
  double radius = 0;
};

// An anchor is a point whose place follows from the payload's motion. Every machine has these two
// first, and may add points on its steel.
enum AnchorIndex { kPayloadCenter = 0, kRopeTop = 1 };
// Every machine has these two bodies first.
enum BodyIndex { kPayloadBody = 0, kRopeBody = 1 };

// Proofs keep these many on the stack, so they are no larger than the machines need.
inline constexpr int kMaxAnchors = 4;
inline constexpr int kMaxBodies = 4;

// One bit for each body.
using BodySet = uint32_t;

// The convex hull of consecutive anchors, grown by a level box and a radius.
struct Body {
  int first_anchor;
  int anchor_count;
  Vec3 half_size = Vec3::Zero();
  double radius = 0;
  // Without any width of its own, it could slip through a sheet by rounding alone.
  bool is_line = false;

  int end_anchor() const { return first_anchor + anchor_count; }
  // The box around it, given one around its anchors.
  Box bounds_around(const Box &anchors) const { return anchors.grown(half_size).grown(radius); }
};

}  // namespace crane_core
