#include "bullet_sim/rig.hpp"

#include <BulletDynamics/Featherstone/btMultiBody.h>
#include <BulletDynamics/Featherstone/btMultiBodyConstraintSolver.h>
#include <BulletDynamics/Featherstone/btMultiBodyDynamicsWorld.h>
#include <BulletDynamics/Featherstone/btMultiBodyGearConstraint.h>
#include <BulletDynamics/Featherstone/btMultiBodyJointMotor.h>
#include <BulletDynamics/Featherstone/btMultiBodyLinkCollider.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

#include "bullet_sim/adapter/vectors.hpp"
#include "crane_planner.hpp"

namespace crane::bullet {
namespace {

// Each link has one joint. The first five form a chain; the drum stands beside it. A rope of
// several links goes on below kRope, with two swing joints for each further one.
enum Link : std::uint8_t { kBridge, kTrolley, kSwingX, kSwingY, kRope, kDrum, kLowerRope };
using Joints = std::vector<double>;

constexpr int kBase = -1;
constexpr std::array<Link, 3> kDriveLinks{kBridge, kTrolley, kRope};
constexpr double kUnlimited = BT_LARGE_FLOAT;

void require_positive(const char *name, double value) {
  if (value > 0 && std::isfinite(value)) return;
  throw std::invalid_argument(std::string(name) + " is " + std::to_string(value) +
                              ", but must be positive and finite");
}

// The links of fixed length that hang below the telescoping one, each from a small point mass.
struct LowerRope {
  LowerRope(const crane_config &config, const RigOptions &options)
      : links(options.rope_links - 1), link_length(config.hoist_range[0] / options.rope_links) {
    constexpr int kMostLinks = 32;
    constexpr double kLightestShare = 0.002;  // of the payload's mass, for one link
    constexpr double kHeaviestShare = 0.25;   // for all of them
    // A taut chain zigzags at up to 2 sqrt(tension / (mass length)): keep that to a radian a step.
    const double share =
        std::max(kLightestShare, 4 * config.gravity / (link_length * options.rate * options.rate));
    if (links < 0 || links >= kMostLinks || (links > 0 && !(links * share <= kHeaviestShare))) {
      throw std::invalid_argument("a rope of " + std::to_string(options.rope_links) +
                                  " links cannot be simulated: it needs from 1 to " +
                                  std::to_string(kMostLinks) +
                                  ", and short links need a higher rate");
    }
    link_mass = links > 0 ? share * config.payload_mass : 0;
    // Enough to calm the zigzag, which nothing else would. The pendulum hardly bends the rope.
    bending_damping = 0.01 * link_mass * link_length * link_length * options.rate;
  }

  [[nodiscard]] int joint_count() const { return kLowerRope + 2 * links; }
  [[nodiscard]] double length() const { return links * link_length; }
  // The link whose mass lies at the lower end of a rope link; 0 is the telescoping one.
  [[nodiscard]] static int end_of(int rope_link) {
    return rope_link == 0 ? kRope : kLowerRope + 2 * rope_link - 1;
  }

  int links;
  double link_length;
  double link_mass = 0;
  double bending_damping = 0;  // N m s
};

// From the pivot to the payload.
btVector3 chord(const LowerRope &lower, const Joints &joints) {
  btQuaternion turn = btQuaternion::getIdentity();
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

// The joint positions at `time` from the sample, to second order. The rope points along
// (sin x cos y, sin y, -cos x cos y), where x and y are the two swing angles.
Joints joints_near(const crane_sample &sample, double rail_height, const LowerRope &lower,
                   double time) {
  const btVector3 pivot(sample.drive_position[0], sample.drive_position[1], rail_height);
  const btVector3 level(1, 1, 0);
  const btVector3 pivot_shift =
      time * level *
      (to_vector(sample.drive_speed) + time / 2 * to_vector(sample.drive_acceleration));
  const btVector3 payload_shift =
      time * (to_vector(sample.velocity) + time / 2 * to_vector(sample.acceleration));
  const btVector3 rope = (to_vector(sample.position) - pivot) + (payload_shift - pivot_shift);
  Joints joints{pivot.x() + pivot_shift.x(),     pivot.y() + pivot_shift.y(),
                std::atan2(rope.x(), -rope.z()), std::asin(rope.y() / rope.length()),
                rope.length() - lower.length(),  rope.length()};
  joints.resize(lower.joint_count());
  return joints;
}

void build_links(const crane_config &config, const LowerRope &lower, btMultiBody &body) {
  const btVector3 zero(0, 0, 0);
  const btQuaternion &aligned = btQuaternion::getIdentity();
  const auto slide = [&](Link link, int parent, double mass, const btVector3 &axis) {
    body.setupPrismatic(link, mass, zero, parent, aligned, axis, zero, zero, true);
  };
  const auto swing = [&](int link, int parent, const btVector3 &axis) {
    body.setupRevolute(link, 0, zero, parent, aligned, axis, zero, zero, true);
  };
  // Only its sum with the trolley's enters the dynamics, so the bridge's own mass may be negative.
  slide(kBridge, kBase, config.bridge_mass - config.trolley_mass, {1, 0, 0});
  slide(kTrolley, kBridge, config.trolley_mass, {0, 1, 0});
  swing(kSwingX, kTrolley, {0, -1, 0});
  swing(kSwingY, kSwingX, {1, 0, 0});
  // The rope's mass comes out of the payload's, so that the hoist holds the same weight.
  const auto mass_below = [&](int rope_link) {
    return rope_link < lower.links ? lower.link_mass
                                   : config.payload_mass - lower.links * lower.link_mass;
  };
  slide(kRope, kSwingY, mass_below(0), {0, 0, -1});
  // Level and on the base, the drum adds inertia to the hoist but no weight or load elsewhere.
  slide(kDrum, kBase, config.hoist_mass, {1, 0, 0});
  for (int rope_link = 1; rope_link <= lower.links; ++rope_link) {
    const int end = LowerRope::end_of(rope_link);
    swing(end - 1, LowerRope::end_of(rope_link - 1), {0, -1, 0});
    body.setupRevolute(end, mass_below(rope_link), zero, end - 1, aligned, {1, 0, 0}, zero,
                       {0, 0, -lower.link_length}, true);
  }

  body.setBasePos({0, 0, config.rail_height});
  body.finalizeMultiDof();
  body.setLinearDamping(0);
  body.setAngularDamping(0);
  body.setMaxCoordinateVelocity(kUnlimited);
  body.setMaxAppliedImpulse(kUnlimited);
}

}  // namespace

struct Rig::Mechanism {
  Mechanism(const crane_config &config, const RigOptions &options)
      : lower(config, options), payload_mass(config.payload_mass) {
    build_links(config, lower, body);
    world.setGravity({0, 0, -config.gravity});
    world.addMultiBody(&body);
    // Bullet ignores motors and gears on links that have no collider.
    for (int link = 0; link < body.getNumLinks(); ++link) {
      auto &collider = *colliders.emplace_back(new btMultiBodyLinkCollider(&body, link));
      collider.setCollisionShape(&no_shape);
      body.getLink(link).m_collider = &collider;
      world.addCollisionObject(&collider, 0, 0);
    }
  }

  void connect(Drive drive) {
    while (world.getNumMultiBodyConstraints() > 0) {
      world.removeMultiBodyConstraint(world.getMultiBodyConstraint(0));
    }
    motors.clear();
    if (drive == Drive::kVelocity) {
      add_motors();
    } else if (body.getLinkMass(kDrum) > 0) {
      gear_drum_to_rope();
    }
  }

  // Motors impose the rope's speed whatever the drum weighs, so only force drive needs this.
  void gear_drum_to_rope() {
    const btVector3 zero(0, 0, 0);
    const btMatrix3x3 &aligned = btMatrix3x3::getIdentity();
    gear = std::make_unique<btMultiBodyGearConstraint>(&body, kRope, &body, kDrum, zero, zero,
                                                       aligned, aligned);
    body.setJointVel(kDrum, body.getJointVel(kRope));
    gear->setGearRatio(-1);
    gear->setMaxAppliedImpulse(kUnlimited);
    world.addMultiBodyConstraint(gear.get());
  }

  void add_motors() {
    for (const Link link : kDriveLinks) {
      motors.push_back(std::make_unique<btMultiBodyJointMotor>(&body, link, 0, kUnlimited));
      world.addMultiBodyConstraint(motors.back().get());
    }
  }

  [[nodiscard]] Joints speeds() const {
    Joints result(lower.joint_count());
    for (int link = 0; link < lower.joint_count(); ++link) result.at(link) = body.getJointVel(link);
    return result;
  }

  LowerRope lower;
  double payload_mass;
  // The world comes last: its destructor still uses all of these.
  btMultiBody body{lower.joint_count(), 0, btVector3(0, 0, 0), /*fixedBase=*/true,
                   /*canSleep=*/false};
  btEmptyShape no_shape;
  std::vector<std::unique_ptr<btMultiBodyLinkCollider>> colliders;
  std::unique_ptr<btMultiBodyGearConstraint> gear;
  std::vector<std::unique_ptr<btMultiBodyJointMotor>> motors;
  Joints last_speed_change = Joints(lower.joint_count());
  btDefaultCollisionConfiguration configuration;
  btCollisionDispatcher dispatcher{&configuration};
  btDbvtBroadphase broadphase;
  btMultiBodyConstraintSolver solver;
  btMultiBodyDynamicsWorld world{&dispatcher, &broadphase, &solver, &configuration};
};

Rig::Rig(const crane_config &config, const RigOptions &options, const crane_sample &start)
    : options_(options), drive_forces_(to_vector(start.drive_force)) {
  const bool is_default_frame =
      config.up_axis == CRANE_UP_Z && config.handedness == CRANE_RIGHT_HANDED &&
      config.units_per_meter == 1 && to_vector(config.crane_origin).isZero() &&
      config.bridge_direction[0] > 0 && config.bridge_direction[1] == 0;
  if (!is_default_frame) {
    throw std::invalid_argument(
        "the rig needs the default frame: z up, right-handed, in metres, with the crane at the "
        "origin and along x");
  }
  require_positive("the rate", options.rate);
  require_positive("the payload's mass", config.payload_mass);
  mechanism_ = std::make_unique<Mechanism>(config, options);
  const LowerRope &lower = mechanism_->lower;

  // Bullet's speeds are the means over the step that led to its positions.
  const double step = step_size();
  const Joints before = joints_near(start, config.rail_height, lower, -step);
  const Joints now = joints_near(start, config.rail_height, lower, 0);
  const Joints after = joints_near(start, config.rail_height, lower, step);
  for (int link = 0; link < lower.joint_count(); ++link) {
    const double speed = (now.at(link) - before.at(link)) / step;
    mechanism_->body.setJointPos(link, now.at(link));
    mechanism_->body.setJointVel(link, speed);
    mechanism_->last_speed_change.at(link) = (after.at(link) - now.at(link)) / step - speed;
  }
  mechanism_->connect(options.drive);
}

Rig::Rig(Rig &&other) noexcept = default;
Rig &Rig::operator=(Rig &&other) noexcept = default;
Rig::~Rig() = default;

void Rig::set_drive(Drive drive) {
  if (drive != options_.drive) mechanism_->connect(drive);
  options_.drive = drive;
}

double Rig::command_window_start() const {
  return options_.drive == Drive::kForce ? time() - step_size() / 2 : time();
}

void Rig::step(const crane_drive_command &command) {
  if (options_.drive == Drive::kForce) {
    mechanism_->body.addJointTorque(kBridge, command.force[CRANE_BRIDGE]);
    mechanism_->body.addJointTorque(kTrolley, command.force[CRANE_TROLLEY]);
    mechanism_->body.addJointTorque(kRope, -command.force[CRANE_HOIST]);  // Lifting shortens it.
  } else {
    for (std::size_t drive = 0; drive < kDriveLinks.size(); ++drive) {
      mechanism_->motors[drive]->setVelocityTarget(command.speed[drive]);
    }
  }

  const Joints before = mechanism_->speeds();
  const LowerRope &lower = mechanism_->lower;
  for (int joint = kLowerRope; joint < lower.joint_count(); ++joint) {
    mechanism_->body.addJointTorque(joint, -lower.bending_damping * before[joint]);
  }
  mechanism_->world.stepSimulation(step_size(), 0);
  ++steps_;
  const Joints after = mechanism_->speeds();
  for (int link = 0; link < lower.joint_count(); ++link) {
    mechanism_->last_speed_change.at(link) = after.at(link) - before.at(link);
  }

  drive_forces_ = to_vector(command.force);
  if (options_.drive == Drive::kVelocity) {
    const auto impulse = [&](int drive) { return mechanism_->motors[drive]->getAppliedImpulse(0); };
    // The drum is out of gear, so add what it would have taken.
    const double drum = mechanism_->body.getLinkMass(kDrum) * mechanism_->last_speed_change[kRope];
    drive_forces_ = options_.rate * btVector3(impulse(CRANE_BRIDGE), impulse(CRANE_TROLLEY),
                                              -impulse(CRANE_HOIST) - drum);
  }
}

void Rig::push(const btVector3 &velocity_change) {
  mechanism_->body.addLinkForce(LowerRope::end_of(mechanism_->lower.links),
                                mechanism_->payload_mass * velocity_change / step_size());
}

LoadPose Rig::pose() const {
  const btVector3 origin(0, 0, 0);
  return {mechanism_->body.localPosToWorld(kTrolley, origin),
          mechanism_->body.localPosToWorld(LowerRope::end_of(mechanism_->lower.links), origin)};
}

std::vector<btVector3> Rig::rope_points() const {
  std::vector<btVector3> points{pose().pivot};
  for (int rope_link = 0; rope_link <= mechanism_->lower.links; ++rope_link) {
    points.push_back(mechanism_->body.localPosToWorld(LowerRope::end_of(rope_link), {0, 0, 0}));
  }
  return points;
}

crane_measurement Rig::measure() const {
  const btMultiBody &body = mechanism_->body;
  const LowerRope &lower = mechanism_->lower;
  const auto rate = [&](int link) {
    return body.getJointVel(link) + mechanism_->last_speed_change.at(link) / 2;
  };
  auto measurement = make<crane_measurement>();
  for (std::size_t drive = 0; drive < kDriveLinks.size(); ++drive) {
    measurement.drive_position[drive] = body.getJointPos(kDriveLinks.at(drive));
    measurement.drive_speed[drive] = rate(kDriveLinks.at(drive));
  }
  measurement.drive_position[CRANE_HOIST] += lower.length();

  const auto chord_after = [&](double time) {
    Joints joints(lower.joint_count());
    for (int link = 0; link < lower.joint_count(); ++link) {
      joints[link] = body.getJointPos(link) + time * rate(link);
    }
    return chord(lower, joints);
  };
  const double instant = step_size() / 256;
  const btVector3 rope = chord_after(0);
  const btVector3 change = (chord_after(instant) - chord_after(-instant)) / (2 * instant);
  const auto angle_rate = [&](int axis) {
    return (rope[axis] * change.z() - rope.z() * change[axis]) /
           (rope[axis] * rope[axis] + rope.z() * rope.z());
  };
  measurement.beta = std::atan2(rope.x(), -rope.z());
  measurement.beta_rate = angle_rate(0);
  measurement.alpha = std::atan2(rope.y(), -rope.z());
  measurement.alpha_rate = angle_rate(1);
  return measurement;
}

}  // namespace crane::bullet
