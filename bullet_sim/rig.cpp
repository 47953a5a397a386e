#include "bullet_sim/rig.hpp"

#include <BulletDynamics/Featherstone/btMultiBody.h>
#include <BulletDynamics/Featherstone/btMultiBodyConstraintSolver.h>
#include <BulletDynamics/Featherstone/btMultiBodyDynamicsWorld.h>
#include <BulletDynamics/Featherstone/btMultiBodyGearConstraint.h>
#include <BulletDynamics/Featherstone/btMultiBodyJointMotor.h>
#include <BulletDynamics/Featherstone/btMultiBodyLinkCollider.h>

#include <array>
#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

#include "bullet_sim/adapter/vectors.hpp"
#include "bullet_sim/linkage.hpp"
#include "crane_planner.hpp"

namespace crane::bullet {

using namespace linkage;

namespace {

constexpr std::array<Link, 3> kDriveLinks{kCarriage, kHead, kRope};

void require_positive(const char *name, double value) {
  if (value > 0 && std::isfinite(value)) return;
  throw std::invalid_argument(std::string(name) + " is " + std::to_string(value) +
                              ", but must be positive and finite");
}

// Bullet works out centrifugal and Coriolis forces from its speeds, which are half a step older
// than its positions. On a crane that slews, that would be the largest error. This world shows it
// the speeds at the time of the positions, for that one computation.
class CentredWorld final : public btMultiBodyDynamicsWorld {
 public:
  using btMultiBodyDynamicsWorld::btMultiBodyDynamicsWorld;

  const Joints *last_speed_change = nullptr;  // null leaves Bullet as it is

  void solveExternalForces(btContactSolverInfo &info) override {
    advance_speeds(0.5);
    btMultiBodyDynamicsWorld::solveExternalForces(info);
    advance_speeds(-0.5);
  }

 private:
  void advance_speeds(double steps) {
    if (last_speed_change == nullptr) return;
    btMultiBody &body = *getMultiBody(0);
    for (int link = 0; link < body.getNumLinks(); ++link) {
      body.setJointVel(link, body.getJointVel(link) + steps * last_speed_change->at(link));
    }
  }
};

}  // namespace

struct Rig::Mechanism {
  Mechanism(const crane_config &config, const RigOptions &options)
      : geometry(config),
        lower(config, options.rope_links, options.rate),
        payload_mass(config.payload_mass),
        payload_damping(config.payload_damping) {
    build_links(config, lower, body);
    world.setGravity({0, 0, -config.gravity});
    world.addMultiBody(&body);
    if (geometry.slews()) world.last_speed_change = &last_speed_change;
    // Bullet ignores motors and gears on links that have no collider.
    for (int link = 0; link < body.getNumLinks(); ++link) {
      auto &collider = *colliders.emplace_back(new btMultiBodyLinkCollider(&body, link));
      collider.setCollisionShape(&no_shape);
      body.getLink(link).m_collider = &collider;
      world.addCollisionObject(&collider, 0, 0);
    }
  }

  void connect(Drive drive) {
    if (drive == Drive::kForce && geometry.luffs()) {
      throw std::invalid_argument(
          "a boom crane cannot be driven by forces, since its masses are not known");
    }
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

  // Carried forward by half a step, to the time of the positions.
  [[nodiscard]] double rate(int link) const {
    return body.getJointVel(link) + last_speed_change.at(link) / 2;
  }

  [[nodiscard]] btVector3 chord_after(double time) const {
    Joints joints(lower.joint_count());
    for (int link = 0; link < lower.joint_count(); ++link) {
      joints[link] = body.getJointPos(link) + time * rate(link);
    }
    return chord(geometry, lower, joints);
  }

  [[nodiscard]] btVector3 chord_rate(double step) const {
    const double instant = step / 256;
    return (chord_after(instant) - chord_after(-instant)) / (2 * instant);
  }

  // A btMultiBody's own damping would slow the drives too, and has a quadratic term.
  [[nodiscard]] btVector3 drag(double step) const {
    if (payload_damping == 0) return {0, 0, 0};
    const btVector3 drives(body.getJointPos(kCarriage), body.getJointPos(kHead), 0);
    const btVector3 velocity =
        geometry.pivot_velocity(drives, {rate(kCarriage), rate(kHead), 0}) + chord_rate(step);
    return -payload_mass * payload_damping * velocity;
  }

  Geometry geometry;
  LowerRope lower;
  double payload_mass;
  double payload_damping;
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
  CentredWorld world{&dispatcher, &broadphase, &solver, &configuration};
};

Rig::Rig(const crane_config &config, const RigOptions &options, const crane_sample &start)
    : options_(options),
      drive_forces_(to_vector(start.drive_force)),
      wind_(to_vector(config.wind_force)) {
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
  const Geometry &geometry = mechanism_->geometry;
  const LowerRope &lower = mechanism_->lower;

  // Bullet's speeds are the means over the step that led to its positions.
  const double step = step_size();
  const Joints before = joints_near(start, geometry, lower, -step);
  const Joints now = joints_near(start, geometry, lower, 0);
  const Joints after = joints_near(start, geometry, lower, step);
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
    mechanism_->body.addJointTorque(kCarriage, command.force[0]);
    mechanism_->body.addJointTorque(kHead, command.force[1]);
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
  mechanism_->body.addLinkForce(LowerRope::end_of(lower.links),
                                wind_ + mechanism_->drag(step_size()));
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
    drive_forces_ = options_.rate * btVector3(impulse(0), impulse(1), -impulse(CRANE_HOIST) - drum);
    if (mechanism_->geometry.luffs()) drive_forces_ *= btVector3(0, 0, 1);
  }
}

void Rig::push(const btVector3 &velocity_change) {
  mechanism_->body.addLinkForce(LowerRope::end_of(mechanism_->lower.links),
                                mechanism_->payload_mass * velocity_change / step_size());
}

LoadPose Rig::pose() const {
  const btVector3 origin(0, 0, 0);
  return {mechanism_->body.localPosToWorld(kHead, origin),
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
  auto measurement = make<crane_measurement>();
  for (std::size_t drive = 0; drive < kDriveLinks.size(); ++drive) {
    measurement.drive_position[drive] = body.getJointPos(kDriveLinks.at(drive));
    measurement.drive_speed[drive] = mechanism_->rate(kDriveLinks.at(drive));
  }
  measurement.drive_position[CRANE_HOIST] += lower.length();

  const btVector3 rope = mechanism_->chord_after(0);
  const btVector3 change = mechanism_->chord_rate(step_size());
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
