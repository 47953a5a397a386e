#include "bullet_sim/site.hpp"

#include <stdexcept>
#include <string>

#include "bullet_sim/vectors.hpp"

namespace crane::bullet {
namespace {

std::unique_ptr<btConvexShape> make_shape(const crane_obstacle &description) {
  switch (description.shape) {
    case CRANE_SHAPE_BOX:
      return make_rounded_box(to_vector(description.size), description.radius);
    case CRANE_SHAPE_SPHERE:
      return std::make_unique<btSphereShape>(description.radius);
    case CRANE_SHAPE_CYLINDER: {
      auto cylinder = std::make_unique<btCylinderShapeZ>(
          btVector3(description.radius, description.radius, description.height / 2));
      cylinder->setMargin(0);  // The default would round its rims.
      return cylinder;
    }
    default:
      throw std::invalid_argument("obstacle.shape is " + std::to_string(description.shape) +
                                  ", which is no CRANE_SHAPE_* value");
  }
}

}  // namespace

std::unique_ptr<btConvexShape> make_rounded_box(const btVector3 &size, double radius) {
  if (size.isZero()) return std::make_unique<btSphereShape>(radius);
  if (radius == 0) {
    auto box = std::make_unique<btBoxShape>(size / 2);
    box->setMargin(0);  // The default would round its edges.
    return box;
  }
  // A btBoxShape's edges are sharp to other boxes whatever its margin; a hull's are round to all.
  auto hull = std::make_unique<btConvexHullShape>();
  hull->setMargin(radius);
  for (const double x : {-0.5, 0.5}) {
    for (const double y : {-0.5, 0.5}) {
      for (const double z : {-0.5, 0.5}) hull->addPoint(size * btVector3(x, y, z));
    }
  }
  return hull;
}

Site::Site(std::span<const crane_obstacle> descriptions) {
  for (const crane_obstacle &description : descriptions) add(description);
}

const btCollisionObject &Site::add(const crane_obstacle &description) {
  shapes_.push_back(make_shape(description));
  btCollisionObject &object = *objects_.emplace_back(std::make_unique<btCollisionObject>());
  const btQuaternion rotation(description.rotation[0], description.rotation[1],
                              description.rotation[2], description.rotation[3]);
  object.setCollisionShape(shapes_.back().get());
  object.setWorldTransform(btTransform(rotation, to_vector(description.center)));
  object.setUserIndex(static_cast<int>(objects_.size()) - 1);
  // As static objects, they are never paired with each other.
  world_.addCollisionObject(&object, btBroadphaseProxy::StaticFilter,
                            btBroadphaseProxy::AllFilter ^ btBroadphaseProxy::StaticFilter);
  return object;
}

}  // namespace crane::bullet
