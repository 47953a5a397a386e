#include "load_body.hpp"

#include <BulletCollision/CollisionShapes/btCompoundShape.h>
#include <BulletCollision/CollisionShapes/btSphereShape.h>
#include <BulletDynamics/Dynamics/btRigidBody.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

namespace crane::bullet {
namespace {

// How far a posed shape reaches along a unit vector. A hull's bounding box would count its margin
// twice, and so seem to be inside the floor that it stands on.
btScalar extent_along(const btCollisionShape &shape, const btTransform &pose,
                      const btVector3 &direction) {
  if (shape.isCompound()) {
    const auto &compound = static_cast<const btCompoundShape &>(shape);
    btScalar most = -BT_LARGE_FLOAT;
    for (int i = 0; i < compound.getNumChildShapes(); ++i) {
      most = std::max(most, extent_along(*compound.getChildShape(i),
                                         pose * compound.getChildTransform(i), direction));
    }
    return most;
  }
  const btVector3 local = direction * pose.getBasis();
  btVector3 farthest;
  if (shape.isConvex()) {
    farthest = static_cast<const btConvexShape &>(shape).localGetSupportingVertex(local);
  } else {
    btVector3 low;
    shape.getAabb(btTransform::getIdentity(), low, farthest);
    for (int axis = 0; axis < 3; ++axis) {
      if (local[axis] < 0) farthest[axis] = low[axis];
    }
  }
  return direction.dot(pose * farthest);
}

// Keeps a value that Bullet has only rounded, so that plans made with it stay valid to the bit.
void adopt(double &configured, double found, double rounding) {
  if (!(std::abs(configured - found) <= rounding)) configured = found;
}

}  // namespace

void require_hangable(const btRigidBody &body, const char *name) {
  if (body.isStaticOrKinematicObject() || body.getInvMass() <= 0) {
    throw std::invalid_argument(std::string(name) + " must be a dynamic body, with a mass");
  }
  if (!body.isInWorld()) {
    throw std::invalid_argument(std::string(name) + " must be added to the world first");
  }
}

double damping_of(const btRigidBody &body) {
  if (body.getLinearDamping() >= 1) {
    throw std::invalid_argument("the load's linear damping is 1, so it cannot move");
  }
  return std::abs(std::log1p(-double{body.getLinearDamping()}));
}

Payload payload_of(const btRigidBody &body, const CraneFrame &frame, double slew) {
  Payload payload{1.0 / body.getInvMass()};
  const btCollisionShape &shape = *body.getCollisionShape();
  if (shape.getShapeType() == SPHERE_SHAPE_PROXYTYPE) {
    payload.radius = frame.to_metres(static_cast<const btSphereShape &>(shape).getRadius());
  } else if (shape.getShapeType() != EMPTY_SHAPE_PROXYTYPE) {
    const btTransform turn(body.getWorldTransform().getBasis());
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const btVector3 along = frame.payload_axes(slew)[axis];
      payload.size[axis] =
          2 * frame.to_metres(std::max({extent_along(shape, turn, along),
                                        extent_along(shape, turn, -along), btScalar{0}}));
    }
  }
  return payload;
}

crane_config config_for(crane_config config, const btRigidBody &load) {
  // Share of the longest rope. Bullet lets a body at rest sink a little into its support.
  constexpr double kPositionTolerance = 1e-3;
  constexpr double kRounding = 4 * double{SIMD_EPSILON};

  const btVector3 &gravity = load.getGravity();
  const bool is_y_up = gravity.y() < 0 && gravity.z() == 0;
  if (gravity.x() != 0 || !(is_y_up || (gravity.z() < 0 && gravity.y() == 0))) {
    throw std::invalid_argument("the load's gravity must point along -y or -z");
  }
  config.up_axis = is_y_up ? CRANE_UP_Y : CRANE_UP_Z;
  adopt(config.gravity, gravity.length() / config.units_per_meter, kRounding * config.gravity);
  adopt(config.payload_damping, damping_of(load), kRounding * std::exp(config.payload_damping));
  if (config.position_tolerance == 0) {
    config.position_tolerance = kPositionTolerance * config.hoist_range[1];
  }

  // The planner names a bad direction, which the frame could not normalise.
  if (to_vector(config.bridge_direction).fuzzyZero()) return config;
  if (config.payload_mass == 0) config.payload_mass = 1.0 / load.getInvMass();
  if (config.payload_radius == 0 && to_vector(config.payload_size).isZero()) {
    const CraneFrame frame(config);
    const btVector3 pull =
        static_cast<btScalar>(config.payload_mass * config.gravity) * frame.up() -
        to_vector(config.wind_force);
    const double slew = frame.slew_holding(load.getCenterOfMassPosition(), pull);
    // Likewise a bad crane or wind, which must not turn into a bad size.
    if (!std::isfinite(slew + config.payload_yaw) || frame.slew_axis().fuzzyZero()) return config;
    const Payload payload = payload_of(load, frame, slew);
    std::ranges::copy(payload.size, config.payload_size);
    config.payload_radius = payload.radius;
  }
  return config;
}

}  // namespace crane::bullet
