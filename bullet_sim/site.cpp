#include "bullet_sim/site.hpp"

#include <stdexcept>
#include <string>

#include "bullet_sim/adapter/vectors.hpp"
#include "bullet_sim/obstacle_surface.hpp"

namespace crane::bullet {
namespace {

// Bullet's mesh shape only refers to its triangles, so they must be built before it.
struct OwnedTriangles {
  explicit OwnedTriangles(const ObstacleArrays &surface) {
    for (std::size_t i = 0; i < surface.vertices.size(); i += 3) {
      triangles.findOrAddVertex(to_vector(std::span(surface.vertices).subspan(i).first<3>()),
                                false);
    }
    const std::vector<int> indices(surface.triangles.begin(), surface.triangles.end());
    for (std::size_t i = 0; i < indices.size(); i += 3) {
      triangles.addTriangleIndices(indices[i], indices[i + 1], indices[i + 2]);
    }
  }

  btTriangleMesh triangles;
};

class SurfaceShape : OwnedTriangles, public btBvhTriangleMeshShape {
 public:
  SurfaceShape(const ObstacleArrays &surface, double margin)
      : OwnedTriangles(surface),
        btBvhTriangleMeshShape(&triangles, surface.triangles.size() / 3 < kMostQuantised) {
    setMargin(margin);
  }

 private:
  // A quantised node has 21 bits for its triangle's number.
  static constexpr std::size_t kMostQuantised = std::size_t{1} << 21U;
};

std::unique_ptr<btCollisionShape> make_surface(const crane_obstacle &description) {
  const ObstacleArrays surface = surface_of(description);
  if (surface.triangles.empty()) return std::make_unique<btEmptyShape>();
  return std::make_unique<SurfaceShape>(surface, description.radius);
}

std::unique_ptr<btCollisionShape> make_hull(const crane_obstacle &description) {
  auto hull = std::make_unique<btConvexHullShape>();
  for (std::size_t i = 0; i < description.vertex_count; ++i) {
    hull->addPoint(to_vector(std::span<const double, 3>(description.vertices + 3 * i, 3)), false);
  }
  hull->setMargin(description.radius);
  hull->recalcLocalAabb();
  return hull;
}

}  // namespace

std::unique_ptr<btCollisionShape> make_shape(const crane_obstacle &description) {
  if (!is_convex(description)) return make_surface(description);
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
    case CRANE_SHAPE_CAPSULE:
      return std::make_unique<btCapsuleShapeZ>(description.radius, description.height);
    case CRANE_SHAPE_PLANE:
      return std::make_unique<btStaticPlaneShape>(btVector3(0, 0, 1), description.radius);
    case CRANE_SHAPE_HULL:
      return make_hull(description);
    default:
      throw std::invalid_argument("obstacle.shape is " + std::to_string(description.shape) +
                                  ", which is no CRANE_SHAPE_* value");
  }
}

btTransform pose_of(const crane_obstacle &description) {
  const btQuaternion rotation(description.rotation[0], description.rotation[1],
                              description.rotation[2], description.rotation[3]);
  return btTransform(rotation, to_vector(description.center));
}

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

btCollisionObject &Site::add(const crane_obstacle &description) {
  shapes_.push_back(make_shape(description));
  btCollisionObject &object = *objects_.emplace_back(std::make_unique<btCollisionObject>());
  object.setCollisionShape(shapes_.back().get());
  object.setWorldTransform(pose_of(description));
  object.setUserIndex(static_cast<int>(objects_.size()) - 1);
  // As static objects, they are never paired with each other.
  world_.addCollisionObject(&object, btBroadphaseProxy::StaticFilter,
                            btBroadphaseProxy::AllFilter ^ btBroadphaseProxy::StaticFilter);
  return object;
}

}  // namespace crane::bullet
