// Where each member of a crane is. That follows from the rope's top alone, so a new kind of crane
// needs nothing but these functions for its parts and its turning load to count everywhere.
#pragma once

#include <span>

#include "machine/spec.hpp"

namespace crane_core {

// A member's own coordinates x stand for the point origin + axes * x.
struct MemberFrame {
  Vec3 origin = Vec3::Zero();
  Mat3 axes = Mat3::Identity();

  Vec3 to_world(const Vec3 &point) const { return origin + axes * point; }
  // Around that box.
  Box to_world(const Box &box) const {
    const Vec3 middle = to_world(Vec3((box.low + box.high) / 2));
    return Box{middle, middle}.grown(axes.cwiseAbs() * box.size() / 2);
  }
  Vec3 to_local(const Vec3 &point) const { return axes.transpose() * (point - origin); }
};

inline bool turns(const CraneSpec &crane, Member member) {
  return crane.slews() && member != Member::kBase;
}

MemberFrame frame_of(const CraneSpec &crane, Member member, const Vec3 &top);

// Of direction . frame.to_world(point), by the rope's top.
Vec3 frame_gradient(const CraneSpec &crane, Member member, const Vec3 &top, const Vec3 &point,
                    const Vec3 &direction);

// Writes a frame for each control point of a curve that the rope's top stays within `slack` of.
// Wherever the top is, the true frame differs from the same blend of these by at most the result,
// entry by entry. Their axes need not be orthonormal. See docs/method.md.
MemberFrame enclose_frames(const CraneSpec &crane, Member member, std::span<const Vec3> tops,
                           const Vec3 &slack, MemberFrame *frames);

// Around a box on that member, wherever the drives take it, even beyond their ranges.
Box envelope_of(const CraneSpec &crane, Member member, const Box &local);

// The least gap between a part and the shortest rope within the sway limit, if the part lies where
// that rope hangs from; else infinite.
double suspension_gap(const CraneSpec &crane, const Part &part);

}  // namespace crane_core
