#include "bullet_sim/shape_adapter.hpp"

#include <btBulletCollisionCommon.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <utility>

#include "bullet_sim/vectors.hpp"
#include "crane_planner.hpp"

namespace crane::bullet {
namespace {

// Far above the rounding of a rotation that was computed in float32.
constexpr btScalar kRotationTolerance = 1e-5F;

btVector3 unit_vector(int axis) {
  btVector3 vector(0, 0, 0);
  vector[axis] = 1;
  return vector;
}

bool is_rotation(const btMatrix3x3 &basis) {
  const btMatrix3x3 error = basis.transposeTimes(basis) - btMatrix3x3::getIdentity();
  return error[0].length() + error[1].length() + error[2].length() < kRotationTolerance &&
         basis.determinant() > 0;
}

crane_obstacle placed(uint32_t shape, const btTransform &pose) {
  auto obstacle = make<crane_obstacle>();
  obstacle.shape = shape;
  store(pose.getOrigin(), obstacle.center);
  // Normalised in double, so that it is a unit quaternion with float32 Bullet too.
  const btQuaternion rotation = pose.getRotation();
  const double length = std::hypot(std::hypot(double{rotation.x()}, double{rotation.y()}),
                                   double{rotation.z()}, double{rotation.w()});
  for (int i = 0; i < 4; ++i) obstacle.rotation[i] = rotation[i] / length;
  return obstacle;
}

crane_obstacle rounded_box(const btTransform &pose, const btVector3 &half_size, double radius) {
  crane_obstacle obstacle = placed(CRANE_SHAPE_BOX, pose);
  store(2 * half_size, obstacle.size);
  obstacle.radius = radius;
  return obstacle;
}

// Boxes and cylinders keep their margin inside their size. GJK sees rounded edges there, but the
// box-box test sees sharp ones, so only the sharp shape is safe. A margin larger than the shape
// turns its core inside out, which is why this is not getHalfExtentsWithMargin.
btVector3 outer_half_size(const btConvexInternalShape &shape) {
  const btScalar margin = shape.getMargin();
  return shape.getImplicitShapeDimensions().absolute() + btVector3(margin, margin, margin);
}

crane_obstacle from_cylinder(const btCylinderShape &shape, const btTransform &pose) {
  const int axis = shape.getUpAxis();
  const btVector3 half_size = outer_half_size(shape);
  const btTransform z_to_axis(shortestArcQuat(unit_vector(2), unit_vector(axis)));
  crane_obstacle obstacle = placed(CRANE_SHAPE_CYLINDER, pose * z_to_axis);
  // Bullet's cylinders stay round under any scaling: this one extent is the radius.
  obstacle.radius = half_size[axis == 0 ? 1 : 0];
  obstacle.height = 2 * half_size[axis];
  return obstacle;
}

crane_obstacle from_sphere(const btSphereShape &shape, const btTransform &pose) {
  crane_obstacle obstacle = placed(CRANE_SHAPE_SPHERE, pose);
  obstacle.radius = shape.getRadius();
  return obstacle;
}

// Bullet collides any convex shape as its core grown by its margin, so box the core and grow that.
crane_obstacle enclose(const btConvexShape &shape, const btTransform &pose) {
  btVector3 lowest(0, 0, 0);
  btVector3 highest(0, 0, 0);
  for (int axis = 0; axis < 3; ++axis) {
    lowest[axis] = shape.localGetSupportVertexWithoutMarginNonVirtual(-unit_vector(axis))[axis];
    highest[axis] = shape.localGetSupportVertexWithoutMarginNonVirtual(unit_vector(axis))[axis];
  }
  const btTransform centre(btQuaternion::getIdentity(), (lowest + highest) / 2);
  return rounded_box(pose * centre, (highest - lowest).absolute() / 2, shape.getMarginNonVirtual());
}

std::optional<crane_obstacle> from_primitive(const btCollisionShape &shape,
                                             const btTransform &pose) {
  switch (shape.getShapeType()) {
    case BOX_SHAPE_PROXYTYPE:
      return rounded_box(pose, outer_half_size(static_cast<const btBoxShape &>(shape)), 0);
    case CYLINDER_SHAPE_PROXYTYPE:
      return from_cylinder(static_cast<const btCylinderShape &>(shape), pose);
    case SPHERE_SHAPE_PROXYTYPE:
      return from_sphere(static_cast<const btSphereShape &>(shape), pose);
    case CAPSULE_SHAPE_PROXYTYPE:  // Its core is a segment, so the enclosure is exact.
      return enclose(static_cast<const btConvexShape &>(shape), pose);
    default:
      return std::nullopt;
  }
}

bool is_bounded(const crane_obstacle &obstacle) {
  const auto bounded = [](double value) { return std::abs(value) < BT_LARGE_FLOAT; };
  return std::ranges::all_of(obstacle.center, bounded) &&
         std::ranges::all_of(obstacle.size, bounded) && bounded(obstacle.radius) &&
         bounded(obstacle.height);
}

class Converter {
 public:
  void add(const btCollisionObject &object) {
    if (object.getCollisionShape() == nullptr) {
      result_.rejected.push_back({{&object, nullptr}, "an object has no collision shape"});
      return;
    }
    add({&object, object.getCollisionShape()}, object.getWorldTransform());
  }

  void add(const ShapeSource &root, const btTransform &root_pose) {
    std::vector<std::pair<const btCollisionShape *, btTransform>> open{{root.shape, root_pose}};
    while (!open.empty()) {
      const auto [shape, pose] = open.back();
      open.pop_back();
      if (!shape->isCompound()) {
        add_leaf({root.object, shape}, pose);
        continue;
      }
      // A compound has already passed its scaling on to its children and their offsets.
      const auto &compound = static_cast<const btCompoundShape &>(*shape);
      for (int i = compound.getNumChildShapes() - 1; i >= 0; --i) {
        open.emplace_back(compound.getChildShape(i), pose * compound.getChildTransform(i));
      }
    }
  }

  Conversion take() { return std::move(result_); }

 private:
  void add_leaf(const ShapeSource &source, const btTransform &pose) {
    const btCollisionShape &shape = *source.shape;
    if (shape.getShapeType() == EMPTY_SHAPE_PROXYTYPE) return;  // Nothing collides with it.
    if (!shape.isConvex()) {
      reject(source, "is not convex");
      return;
    }
    if (!is_rotation(pose.getBasis())) {
      reject(source, "has a transform that is no pure rotation; scale it with setLocalScaling");
      return;
    }
    const std::optional<crane_obstacle> exact = from_primitive(shape, pose);
    const crane_obstacle obstacle =
        exact ? *exact : enclose(static_cast<const btConvexShape &>(shape), pose);
    if (!is_bounded(obstacle)) {
      reject(source, "has a position or size that is not finite");
    } else if (obstacle.radius < 0) {
      reject(source, "has a negative radius or margin");
    } else {
      result_.converted.push_back({source, obstacle, !exact});
    }
  }

  void reject(const ShapeSource &source, const char *fault) {
    result_.rejected.push_back(
        {source, std::string("the shape ") + source.shape->getName() + " " + fault});
  }

  Conversion result_;
};

}  // namespace

std::vector<crane_obstacle> Conversion::obstacles() const {
  if (!rejected.empty()) {
    std::string message = "cannot convert to obstacles";
    for (const RejectedShape &shape : rejected) message += ": " + shape.reason;
    throw std::invalid_argument(message);
  }
  std::vector<crane_obstacle> result;
  result.reserve(converted.size());
  for (const ConvertedShape &shape : converted) result.push_back(shape.obstacle);
  return result;
}

Conversion convert_shape(const btCollisionShape &shape, const btTransform &pose) {
  Converter converter;
  converter.add({nullptr, &shape}, pose);
  return converter.take();
}

Conversion convert_object(const btCollisionObject &object) {
  Converter converter;
  converter.add(object);
  return converter.take();
}

Conversion convert_world(const btCollisionWorld &world, const ObjectFilter &is_obstacle) {
  Converter converter;
  const btCollisionObjectArray &objects = world.getCollisionObjectArray();
  for (int i = 0; i < objects.size(); ++i) {
    if (!is_obstacle || is_obstacle(*objects[i])) converter.add(*objects[i]);
  }
  return converter.take();
}

}  // namespace crane::bullet
