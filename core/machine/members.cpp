#include "machine/members.hpp"

#include <algorithm>

#include "world/separation.hpp"

namespace crane_core {
namespace {

Vec3 level_part(const Vec3 &vector) { return {vector.x(), vector.y(), 0}; }
Vec3 to_the_left(const Vec3 &heading) { return {-heading.y(), heading.x(), 0}; }

Vec3 gantry_origin(Member member, const Vec3 &top) {
  return {member == Member::kBase ? 0 : top.x(), member == Member::kTrolley ? top.y() : 0, 0};
}

// It is affine in each argument. `up` is square to a boom, in its plane.
CRANE_INLINE MemberFrame slewed_frame(const CraneSpec &crane, Member member, const Vec3 &top,
                                      const Vec3 &heading, const Vec3 &up) {
  MemberFrame frame;
  frame.axes.col(0) = heading;
  frame.axes.col(1) = to_the_left(heading);
  if (member == Member::kTrolley) frame.origin = level_part(top);
  if (member != Member::kBoom) return frame;
  frame.origin = crane.boom.foot_radius * heading + crane.boom.foot_height * Vec3::UnitZ();
  frame.axes.col(0) = (top - frame.origin) * (1 / crane.boom.length);
  frame.axes.col(2) = up;
  return frame;
}

double luff_sine(const Boom &boom, double height) {
  return (height - boom.foot_height) / boom.length;
}
double luff_cosine(const Boom &boom, double radius) {
  return (radius - boom.foot_radius) / boom.length;
}

// The heading and radius of the rope's top, to first order about the middle of some tops.
struct LinearSlew {
  LinearSlew(std::span<const Vec3> tops, const Vec3 &middle, double slack) {
    const double radius = middle.head<2>().norm();
    const Vec3 outward = level_part(middle) / std::max(radius, kTinyLength);
    double radial = 0;
    double tangential = 0;
    for (const Vec3 &top : tops) {
      radial = std::max(radial, std::abs(outward.dot(top - middle)));
      tangential = std::max(tangential, std::abs(to_the_left(outward).dot(top - middle)));
    }
    radial += slack;
    tangential += slack;
    radius_error = radius + radial + tangential;
    // Over a wider arc it is better to say nothing of the heading, as the defaults do.
    if (!(tangential < radius - radial)) return;
    mean = outward;
    per_metre = to_the_left(outward) / radius;
    turn = tangential / (radius - radial);
    heading_error = turn * (turn / 2 * (1 + turn) + radial / radius) + slack / radius;
    radius_error = slack + tangential * turn / 2;
  }

  Vec3 heading_at(const Vec3 &offset) const {
    return mean + to_the_left(mean) * per_metre.dot(offset);
  }

  Vec3 mean = Vec3::Zero();       // heading
  Vec3 per_metre = Vec3::Zero();  // the slew's gradient
  double turn = 1;                // the most that a true heading differs from the mean
  double heading_error = 1;
  double radius_error = 0;
};

}  // namespace

MemberFrame frame_of(const CraneSpec &crane, Member member, const Vec3 &top) {
  if (!turns(crane, member)) return {gantry_origin(member, top)};
  const double radius = std::max(top.head<2>().norm(), kTinyLength);
  const Vec3 heading = level_part(top) / radius;
  Vec3 up = Vec3::UnitZ();
  if (member == Member::kBoom) {
    up = luff_cosine(crane.boom, radius) * up - luff_sine(crane.boom, top.z()) * heading;
  }
  return slewed_frame(crane, member, top, heading, up);
}

Vec3 frame_gradient(const CraneSpec &crane, Member member, const Vec3 &top, const Vec3 &point,
                    const Vec3 &direction) {
  if (!turns(crane, member)) return gantry_origin(member, direction);
  const double radius = std::max(top.head<2>().norm(), kTinyLength);
  const Vec3 heading = level_part(top) / radius;
  const Vec3 left = to_the_left(heading);
  Vec3 gradient = member == Member::kTrolley ? level_part(direction) : Vec3::Zero();
  double ahead = point.x();  // the factor on the heading
  if (member == Member::kBoom) {
    const Boom &boom = crane.boom;
    ahead = boom.foot_radius * (1 - point.x() / boom.length) - point.z() * luff_sine(boom, top.z());
    const Vec3 of_up = direction.z() * heading - direction.dot(heading) * Vec3::UnitZ();
    gradient = (point.x() * direction + point.z() * of_up) / boom.length;
  }
  return gradient + left * (direction.dot(ahead * left - point.y() * heading) / radius);
}

CRANE_FLATTEN MemberFrame enclose_frames(const CraneSpec &crane, Member member,
                                         std::span<const Vec3> tops, const Vec3 &slack,
                                         MemberFrame *frames) {
  MemberFrame error{Vec3::Zero(), Mat3::Zero()};
  if (!turns(crane, member)) {
    for (const Vec3 &top : tops) *frames++ = {gantry_origin(member, top)};
    error.origin = gantry_origin(member, slack);
    return error;
  }
  Box around;
  for (const Vec3 &top : tops) around.include(top);
  const Vec3 middle = (around.low + around.high) / 2;
  const LinearSlew slew(tops, middle, slack.head<2>().norm());
  const Boom &boom = crane.boom;
  const double mean_sine = member == Member::kBoom ? luff_sine(boom, middle.z()) : 0;
  for (const Vec3 &top : tops) {
    const Vec3 heading = slew.heading_at(top - middle);
    Vec3 up = Vec3::UnitZ();
    if (member == Member::kBoom) {
      up = luff_cosine(boom, slew.mean.dot(top)) * up - luff_sine(boom, top.z()) * slew.mean -
           mean_sine * (heading - slew.mean);
    }
    *frames++ = slewed_frame(crane, member, top, heading, up);
  }

  const Vec3 level(1, 1, 0);
  error.axes.col(0) = error.axes.col(1) = slew.heading_error * level;
  if (member == Member::kTrolley) error.origin = level_part(slack);
  if (member != Member::kBoom) return error;
  error.origin = std::abs(boom.foot_radius) * slew.heading_error * level;
  error.axes.col(0) = (slack + error.origin) / boom.length;
  const double rise = around.size().z() / 2 + slack.z();
  error.axes.col(2) = level * (std::abs(mean_sine) * slew.heading_error +
                               (slack.z() + rise * slew.turn) / boom.length);
  error.axes(2, 2) = slew.radius_error / boom.length;
  return error;
}

Box envelope_of(const CraneSpec &crane, Member member, const Box &local) {
  if (!turns(crane, member)) return local.grown(gantry_origin(member, Vec3::Constant(kInfinity)));
  const Vec3 reach = local.high.cwiseMax(-local.low);
  if (member == Member::kBoom) {
    const Vec3 hinge(0, 0, crane.boom.foot_height);
    const double foot = std::abs(crane.boom.foot_radius);
    return Box{hinge, hinge}.grown(Vec3(foot, foot, 0)).grown(reach.norm());
  }
  const double radius = member == Member::kTrolley ? kInfinity : reach.head<2>().norm();
  return {{-radius, -radius, local.low.z()}, {radius, radius, local.high.z()}};
}

double suspension_gap(const CraneSpec &crane, const Part &part) {
  const bool is_on_boom_crane = crane.type == CraneType::kBoom;
  if (part.on == Member::kBase || (is_on_boom_crane && part.on != Member::kBoom)) return kInfinity;
  const double rope = crane.drives[kHoist].lowest;
  // All that the resting rope covers on that member, or for a boom its axis.
  Box covered{{0, 0, crane.rail_height - rope}, {0, 0, crane.rail_height}};
  if (is_on_boom_crane) {
    covered = {Vec3::Zero(), {crane.boom.length, 0, 0}};
  } else if (part.on != Member::kTrolley) {
    const int along = crane.slews() ? 0 : 1;
    const Box bounds = part.solid.bounds();
    const bool is_leg = crane.rail_height - bounds.low.z() > bounds.size()[along];
    if (is_leg) return kInfinity;
    covered.low[along] = crane.drives[kTrolley].lowest;
    covered.high[along] = crane.drives[kTrolley].highest;
  }
  const Vec3 middle = (covered.low + covered.high) / 2;
  const Separation found = separate(part.solid, {{&middle, 1}, covered.size() / 2}, Vec3::UnitZ(),
                                    kInfinity, -kInfinity, crane.length_tolerance());
  // With a little more, since a rope that only touches counts as a hit.
  return found.gap - rope * crane.max_slope - 8 * crane.length_tolerance();
}

}  // namespace crane_core
