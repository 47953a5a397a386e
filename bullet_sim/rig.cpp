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

#include "bullet_sim/vectors.hpp"
#include "crane_planner.hpp"

namespace crane::bullet {
namespace {

// Each link has one joint. The first five form a chain; the drum stands beside it.
enum Link : std::uint8_t { kBridge, kTrolley, kSwingX, kSwingY, kRope, kDrum, kLinkCount };
using Joints = std::array<double, kLinkCount>;

constexpr int kBase = -1;
constexpr std::array<Link, 3> kDriveLinks{kBridge, kTrolley, kRope};
constexpr double kUnlimited = BT_LARGE_FLOAT;

void require_positive(const char *name, double value) {
  if (value > 0 && std::isfinite(value)) return;
  throw std::invalid_argument(std::string(name) + " is " + std::to_string(value) +
                              ", but must be positive and finite");
}

// The joint positions at `time` from the sample, to second order. The rope points along
// (sin x cos y, sin y, -cos x cos y), where x and y are the two swing angles.
Joints joints_near(const crane_sample &sample, double rail_height, double time) {
  const btVector3 pivot(sample.drive_position[0], sample.drive_position[1], rail_height);
  const btVector3 level(1, 1, 0);
  const btVector3 pivot_shift =
      time * level *
      (to_vector(sample.drive_speed) + time / 2 * to_vector(sample.drive_acceleration));
  const btVector3 payload_shift =
      time * (to_vector(sample.velocity) + time / 2 * to_vector(sample.acceleration));
  const btVector3 rope = (to_vector(sample.position) - pivot) + (payload_shift - pivot_shift);
  return {pivot.x() + pivot_shift.x(),
          pivot.y() + pivot_shift.y(),
          std::atan2(rope.x(), -rope.z()),
          std::asin(rope.y() / rope.length()),
          rope.length(),
          rope.length()};
}

void build_links(const crane_config &config, btMultiBody &body) {
  const btVector3 zero(0, 0, 0);
  const btQuaternion &aligned = btQuaternion::getIdentity();
  const auto slide = [&](Link link, int parent, double mass, const btVector3 &axis) {
    body.setupPrismatic(link, mass, zero, parent, aligned, axis, zero, zero, true);
  };
  const auto swing = [&](Link link, int parent, const btVector3 &axis) {
    body.setupRevolute(link, 0, zero, parent, aligned, axis, zero, zero, true);
  };
  // Only its sum with the trolley's enters the dynamics, so the bridge's own mass may be negative.
  slide(kBridge, kBase, config.bridge_mass - config.trolley_mass, {1, 0, 0});
  slide(kTrolley, kBridge, config.trolley_mass, {0, 1, 0});
  swing(kSwingX, kTrolley, {0, -1, 0});
  swing(kSwingY, kSwingX, {1, 0, 0});
  slide(kRope, kSwingY, config.payload_mass, {0, 0, -1});
  // Level and on the base, the drum adds inertia to the hoist but no weight or load elsewhere.
  slide(kDrum, kBase, config.hoist_mass, {1, 0, 0});

  body.setBasePos({0, 0, config.rail_height});
  body.finalizeMultiDof();
  body.setLinearDamping(0);
  body.setAngularDamping(0);
  body.setMaxCoordinateVelocity(kUnlimited);
  body.setMaxAppliedImpulse(kUnlimited);
}

}  // namespace

struct Rig::Mechanism {
  explicit Mechanism(const crane_config &config) {
    build_links(config, body);
    world.setGravity({0, 0, -config.gravity});
    world.addMultiBody(&body);
    // Bullet ignores motors and gears on links that have no collider.
    for (int link = 0; link < kLinkCount; ++link) {
      auto &collider = *colliders.emplace_back(new btMultiBodyLinkCollider(&body, link));
      collider.setCollisionShape(&no_shape);
      body.getLink(link).m_collider = &collider;
      world.addCollisionObject(&collider, 0, 0);
    }
  }

  // Motors impose the rope's speed whatever the drum weighs, so only force drive needs this.
  void gear_drum_to_rope() {
    const btVector3 zero(0, 0, 0);
    const btMatrix3x3 &aligned = btMatrix3x3::getIdentity();
    gear = std::make_unique<btMultiBodyGearConstraint>(&body, kRope, &body, kDrum, zero, zero,
                                                       aligned, aligned);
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
    Joints result{};
    for (int link = 0; link < kLinkCount; ++link) result.at(link) = body.getJointVel(link);
    return result;
  }

  // The world comes last: its destructor still uses all of these.
  btMultiBody body{kLinkCount, 0, btVector3(0, 0, 0), /*fixedBase=*/true, /*canSleep=*/false};
  btEmptyShape no_shape;
  std::vector<std::unique_ptr<btMultiBodyLinkCollider>> colliders;
  std::unique_ptr<btMultiBodyGearConstraint> gear;
  std::vector<std::unique_ptr<btMultiBodyJointMotor>> motors;
  Joints last_speed_change{};
  btDefaultCollisionConfiguration configuration;
  btCollisionDispatcher dispatcher{&configuration};
  btDbvtBroadphase broadphase;
  btMultiBodyConstraintSolver solver;
  btMultiBodyDynamicsWorld world{&dispatcher, &broadphase, &solver, &configuration};
};

Rig::Rig(const crane_config &config, const RigOptions &options, const crane_sample &start)
    : options_(options) {
  require_positive("the rate", options.rate);
  require_positive("the payload's mass", config.payload_mass);
  mechanism_ = std::make_unique<Mechanism>(config);
  if (options.drive == Drive::kVelocity) {
    mechanism_->add_motors();
  } else if (config.hoist_mass > 0) {
    mechanism_->gear_drum_to_rope();
  }

  // Bullet's speeds are the means over the step that led to its positions.
  const double step = step_size();
  const Joints before = joints_near(start, config.rail_height, -step);
  const Joints now = joints_near(start, config.rail_height, 0);
  const Joints after = joints_near(start, config.rail_height, step);
  for (int link = 0; link < kLinkCount; ++link) {
    const double speed = (now.at(link) - before.at(link)) / step;
    mechanism_->body.setJointPos(link, now.at(link));
    mechanism_->body.setJointVel(link, speed);
    mechanism_->last_speed_change.at(link) = (after.at(link) - now.at(link)) / step - speed;
  }
}

Rig::Rig(Rig &&other) noexcept = default;
Rig &Rig::operator=(Rig &&other) noexcept = default;
Rig::~Rig() = default;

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
  mechanism_->world.stepSimulation(step_size(), 0);
  ++steps_;
  const Joints after = mechanism_->speeds();
  for (int link = 0; link < kLinkCount; ++link) {
    mechanism_->last_speed_change.at(link) = after.at(link) - before.at(link);
  }
}

void Rig::push(const btVector3 &velocity_change) {
  btMultiBody &body = mechanism_->body;
  body.addLinkForce(kRope, body.getLinkMass(kRope) * velocity_change / step_size());
}

LoadPose Rig::pose() const {
  const btVector3 origin(0, 0, 0);
  return {mechanism_->body.localPosToWorld(kTrolley, origin),
          mechanism_->body.localPosToWorld(kRope, origin)};
}

crane_measurement Rig::measure() const {
  const btMultiBody &body = mechanism_->body;
  const auto rate = [&](Link link) {
    return body.getJointVel(link) + mechanism_->last_speed_change.at(link) / 2;
  };
  auto measurement = make<crane_measurement>();
  for (std::size_t drive = 0; drive < kDriveLinks.size(); ++drive) {
    measurement.drive_position[drive] = body.getJointPos(kDriveLinks.at(drive));
    measurement.drive_speed[drive] = rate(kDriveLinks.at(drive));
  }

  const double x = body.getJointPos(kSwingX);
  const double y = body.getJointPos(kSwingY);
  measurement.beta = x;
  measurement.beta_rate = rate(kSwingX);
  const double sideways = std::sin(y);
  const double downward = std::cos(x) * std::cos(y);
  measurement.alpha = std::atan2(sideways, downward);
  measurement.alpha_rate =
      (std::cos(x) * rate(kSwingY) + std::sin(x) * sideways * std::cos(y) * rate(kSwingX)) /
      (sideways * sideways + downward * downward);
  return measurement;
}

}  // namespace crane::bullet
