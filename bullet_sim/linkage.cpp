#include "bullet_sim/linkage.hpp"

#include <BulletDynamics/Featherstone/btMultiBody.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "bullet_sim/adapter/vectors.hpp"

namespace crane::bullet::linkage {
namespace {

constexpr int kBase = -1;

btQuaternion head_turn(const Geometry &geometry, double first, double second) {
  return btQuaternion({0, 0, 1}, geometry.slews() ? first : 0) *
         btQuaternion({0, -1, 0}, geometry.luffs() ? second : 0);
}

void add_slide(btMultiBody &body, Link link, int parent, double mass, const btVector3 &axis) {
  const btVector3 zero(0, 0, 0);
  body.setupPrismatic(link, mass, zero, parent, btQuaternion::getIdentity(), axis, zero, zero,
                      true);
}

void build_carriage_and_head(const crane_config &config, btMultiBody &body) {
  const btVector3 zero(0, 0, 0);
  const btQuaternion &aligned = btQuaternion::getIdentity();
  if (config.type == CRANE_TYPE_GANTRY) {
    // Only its sum with the trolley's enters the dynamics, so the bridge's own mass may be
    // negative.
    add_slide(body, kCarriage, kBase, config.bridge_mass - config.trolley_mass, {1, 0, 0});
    add_slide(body, kHead, kCarriage, config.trolley_mass, {0, 1, 0});
    body.setBasePos({0, 0, config.rail_height});
    return;
  }
  const bool is_tower = config.type == CRANE_TYPE_TOWER;
  body.setupRevolute(kCarriage, 0, {0, 0, is_tower ? config.slew_inertia : 0}, kBase, aligned,
                     {0, 0, 1}, zero, zero, true);
  if (is_tower) {
    add_slide(body, kHead, kCarriage, config.trolley_mass, {1, 0, 0});
    body.setBasePos({0, 0, config.rail_height});
    return;
  }
  // The boom's mass is not known, and motors impose its speeds whatever it is. A heavy one keeps
  // them from disturbing each other in Bullet's iterative solver.
  constexpr double kTipMassPerPayload = 100;
  body.setupRevolute(kHead, kTipMassPerPayload * config.payload_mass, zero, kCarriage, aligned,
                     {0, -1, 0}, {config.boom_foot[0], 0, 0}, {config.boom_length, 0, 0}, true);
  body.setBasePos({0, 0, config.boom_foot[1]});
}

}  // namespace

LowerRope::LowerRope(const crane_config &config, int rope_links, double rate)
    : links(rope_links - 1), link_length(config.hoist_range[0] / rope_links) {
  constexpr int kMostLinks = 32;
  constexpr double kLightestShare = 0.002;  // of the payload's mass, for one link
  constexpr double kHeaviestShare = 0.25;   // for all of them
  // A taut chain zigzags at up to 2 sqrt(tension / (mass length)): keep that to a radian a step.
  const double share = std::max(kLightestShare, 4 * config.gravity / (link_length * rate * rate));
  if (links < 0 || links >= kMostLinks || (links > 0 && !(links * share <= kHeaviestShare))) {
    throw std::invalid_argument("a rope of " + std::to_string(rope_links) +
                                " links cannot be simulated: it needs from 1 to " +
                                std::to_string(kMostLinks) +
                                ", and short links need a higher rate");
  }
  link_mass = links > 0 ? share * config.payload_mass : 0;
  // Enough to calm the zigzag, which nothing else would. The pendulum hardly bends the rope.
  bending_damping = 0.01 * link_mass * link_length * link_length * rate;
}

btVector3 chord(const Geometry &geometry, const LowerRope &lower, const Joints &joints) {
  btQuaternion turn = head_turn(geometry, joints[kCarriage], joints[kHead]);
  const auto along = [&](int swing_x, double length) {
    turn *=
        btQuaternion({0, -1, 0}, joints[swing_x]) * btQuaternion({1, 0, 0}, joints[swing_x + 1]);
    return quatRotate(turn, {0, 0, -length});
  };
  btVector3 sum = along(kSwingX, joints[kRope]);
  for (int joint = kLowerRope; joint < lower.joint_count(); joint += 2) {
    sum += along(joint, lower.link_length);
  }
  return sum;
}

// In the head's axes, the rope points along (sin x cos y, sin y, -cos x cos y), where x and y are
// the two swing angles.
Joints joints_near(const crane_sample &sample, const Geometry &geometry, const LowerRope &lower,
                   double time) {
  const auto shift = [&](const btVector3 &rate, const btVector3 &acceleration) {
    return time * (rate + time / 2 * acceleration);
  };
  const btVector3 drives = to_vector(sample.drive_position);
  const btVector3 speeds = to_vector(sample.drive_speed);
  const btVector3 accelerations = to_vector(sample.drive_acceleration);
  const btVector3 moved = drives + shift(speeds, accelerations);
  const btVector3 pivot_shift = shift(geometry.pivot_velocity(drives, speeds),
                                      geometry.pivot_acceleration(drives, speeds, accelerations));
  const btVector3 payload_shift = shift(to_vector(sample.velocity), to_vector(sample.acceleration));
  const btVector3 rope = quatRotate(
      head_turn(geometry, moved.x(), moved.y()).inverse(),
      (to_vector(sample.position) - geometry.pivot(drives)) + (payload_shift - pivot_shift));
  Joints joints{moved.x(),
                moved.y(),
                std::atan2(rope.x(), -rope.z()),
                std::asin(rope.y() / rope.length()),
                rope.length() - lower.length(),
                rope.length()};
  joints.resize(lower.joint_count());
  return joints;
}

void build_links(const crane_config &config, const LowerRope &lower, btMultiBody &body) {
  const btVector3 zero(0, 0, 0);
  const btQuaternion &aligned = btQuaternion::getIdentity();
  const auto swing = [&](int link, int parent, const btVector3 &axis) {
    body.setupRevolute(link, 0, zero, parent, aligned, axis, zero, zero, true);
  };
  build_carriage_and_head(config, body);
  swing(kSwingX, kHead, {0, -1, 0});
  swing(kSwingY, kSwingX, {1, 0, 0});
  // The rope's mass comes out of the payload's, so that the hoist holds the same weight.
  const auto mass_below = [&](int rope_link) {
    return rope_link < lower.links ? lower.link_mass
                                   : config.payload_mass - lower.links * lower.link_mass;
  };
  add_slide(body, kRope, kSwingY, mass_below(0), {0, 0, -1});
  // Level and on the base, the drum adds inertia to the hoist but no weight or load elsewhere.
  add_slide(body, kDrum, kBase, config.hoist_mass, {1, 0, 0});
  for (int rope_link = 1; rope_link <= lower.links; ++rope_link) {
    const int end = LowerRope::end_of(rope_link);
    swing(end - 1, LowerRope::end_of(rope_link - 1), {0, -1, 0});
    body.setupRevolute(end, mass_below(rope_link), zero, end - 1, aligned, {1, 0, 0}, zero,
                       {0, 0, -lower.link_length}, true);
  }

  body.finalizeMultiDof();
  body.setLinearDamping(0);
  body.setAngularDamping(0);
  body.setMaxCoordinateVelocity(kUnlimited);
  body.setMaxAppliedImpulse(kUnlimited);
}

}  // namespace crane::bullet::linkage
