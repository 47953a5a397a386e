#include "leaf_conversion.hpp"

#include <BulletCollision/CollisionShapes/btHeightfieldTerrainShape.h>
#include <BulletCollision/Gimpact/btGImpactShape.h>
#include <btBulletCollisionCommon.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "convex_enclosure.hpp"
#include "crane_planner.hpp"
#include "vectors.hpp"

namespace crane::bullet {
namespace {

using Vertex = ObstacleArrays::Vertex;

// The library's bound on every length.
constexpr double kLargestLength = 1e12;

btVector3 everywhere() { return btVector3(1, 1, 1) * static_cast<btScalar>(kLargestLength); }

// A turn that takes the level's up axis onto a unit vector.
btTransform up_onto(uint32_t up_axis, const btVector3 &direction) {
  const int up = up_axis == CRANE_UP_Y ? 1 : 2;
  if (direction[up] == 1) return btTransform::getIdentity();
  btMatrix3x3 axes;
  axes[up] = direction;
  btPlaneSpace1(direction, axes[(up + 1) % 3], axes[(up + 2) % 3]);
  return btTransform(axes.transpose());
}

LeafConversion of_shape(uint32_t shape, double radius) {
  LeafConversion leaf;
  leaf.obstacle = make<crane_obstacle>();
  leaf.obstacle.shape = shape;
  leaf.obstacle.radius = radius;
  return leaf;
}

LeafConversion of_arrays(uint32_t shape, double radius, ObstacleArrays arrays) {
  LeafConversion leaf = of_shape(shape, radius);
  if (arrays.vertices.empty()) leaf.fault = "gives no vertices";
  leaf.arrays = std::make_shared<ObstacleArrays>(std::move(arrays));
  leaf.arrays->attach_to(leaf.obstacle);
  return leaf;
}

LeafConversion refusal(const char *fault) {
  LeafConversion leaf;
  leaf.fault = fault;
  return leaf;
}

// Boxes and cylinders keep their margin inside their size. GJK sees rounded edges there, but the
// box-box test sees sharp ones, so only the sharp shape is safe. A margin larger than the shape
// turns its core inside out, which is why this is not getHalfExtentsWithMargin.
btVector3 outer_half_size(const btConvexInternalShape &shape) {
  const btScalar margin = shape.getMargin();
  return shape.getImplicitShapeDimensions().absolute() + btVector3(margin, margin, margin);
}

LeafConversion from_box(const btBoxShape &shape) {
  LeafConversion leaf = of_shape(CRANE_SHAPE_BOX, 0);
  store(2 * outer_half_size(shape), leaf.obstacle.size);
  return leaf;
}

LeafConversion from_cylinder(const btCylinderShape &shape, uint32_t up_axis) {
  const int axis = shape.getUpAxis();
  const btVector3 half_size = outer_half_size(shape);
  // Bullet's cylinders stay round under any scaling: this one extent is the radius.
  LeafConversion leaf = of_shape(CRANE_SHAPE_CYLINDER, half_size[axis == 0 ? 1 : 0]);
  leaf.obstacle.height = 2 * half_size[axis];
  leaf.offset = up_onto(up_axis, btMatrix3x3::getIdentity()[axis]);
  return leaf;
}

LeafConversion from_capsule(const btCapsuleShape &shape, uint32_t up_axis) {
  LeafConversion leaf = of_shape(CRANE_SHAPE_CAPSULE, shape.getMarginNonVirtual());
  leaf.obstacle.height = 2 * std::abs(shape.getHalfHeight());
  leaf.offset = up_onto(up_axis, btMatrix3x3::getIdentity()[shape.getUpAxis()]);
  return leaf;
}

// Bullet collides a plane without its margin and its scaling.
LeafConversion from_plane(const btStaticPlaneShape &shape, uint32_t up_axis) {
  LeafConversion leaf = of_shape(CRANE_SHAPE_PLANE, 0);
  leaf.offset = up_onto(up_axis, shape.getPlaneNormal());
  leaf.offset.setOrigin(shape.getPlaneNormal() * shape.getPlaneConstant());
  return leaf;
}

// Bullet hands out each triangle on its own. This joins their corners again.
class TriangleCollector : public btTriangleCallback, public btInternalTriangleIndexCallback {
 public:
  explicit TriangleCollector(const btVector3 &scaling = {1, 1, 1}) : scaling_(scaling) {}

  void processTriangle(btVector3 *corners, int /*part*/, int /*index*/) override {
    for (int i = 0; i < 3; ++i) {
      const auto [known, is_new] = indices_.try_emplace(to_vertex(corners[i] * scaling_));
      if (is_new) known->second = mesh_.add_vertex(known->first);
      mesh_.triangles.push_back(known->second);
    }
  }
  void internalProcessTriangleIndex(btVector3 *corners, int part, int index) override {
    processTriangle(corners, part, index);
  }

  void add(const btStridingMeshInterface &mesh) {
    mesh.InternalProcessAllTriangles(this, -everywhere(), everywhere());
  }
  ObstacleArrays take() { return std::move(mesh_); }

 private:
  struct Hash {
    std::size_t operator()(const Vertex &vertex) const {
      return std::hash<double>()(vertex[0] + 1.618033988749 * vertex[1] +
                                 2.718281828459 * vertex[2]);
    }
  };

  btVector3 scaling_;
  std::unordered_map<Vertex, uint32_t, Hash> indices_;
  ObstacleArrays mesh_;
};

// A triangle is grown by the margin of the outermost shape, not by that of a scaled child.
LeafConversion from_concave(const btConcaveShape &shape) {
  const int type = shape.getShapeType();
  TriangleCollector collector(type == SCALED_TRIANGLE_MESH_SHAPE_PROXYTYPE ? shape.getLocalScaling()
                                                                           : btVector3(1, 1, 1));
  double margin = shape.getMargin();
  if (type == TRIANGLE_MESH_SHAPE_PROXYTYPE || type == MULTIMATERIAL_TRIANGLE_MESH_PROXYTYPE) {
    collector.add(*static_cast<const btTriangleMeshShape &>(shape).getMeshInterface());
  } else if (type == SCALED_TRIANGLE_MESH_SHAPE_PROXYTYPE) {
    const auto &scaled = static_cast<const btScaledBvhTriangleMeshShape &>(shape);
    collector.add(*scaled.getChildShape()->getMeshInterface());
  } else if (type == TERRAIN_SHAPE_PROXYTYPE) {
    // It divides the box by its scaling without putting a mirrored axis back in order.
    btVector3 far = everywhere();
    for (int axis = 0; axis < 3; ++axis) {
      const bool is_up = axis == static_cast<const btHeightfieldTerrainShape &>(shape).getUpAxis();
      if (!is_up && shape.getLocalScaling()[axis] < 0) far[axis] = -far[axis];
    }
    shape.processAllTriangles(&collector, -far, far);
  } else if (type == GIMPACT_SHAPE_PROXYTYPE) {
    const auto &gimpact = static_cast<const btGImpactShapeInterface &>(shape);
    if (gimpact.getGImpactShapeType() != CONST_GIMPACT_TRIMESH_SHAPE) {
      return refusal("is no whole mesh; use a btCompoundShape or a btGImpactMeshShape");
    }
    const auto &mesh = static_cast<const btGImpactMeshShape &>(gimpact);
    for (int i = 0; i < mesh.getMeshPartCount(); ++i) {
      margin = std::max<double>(margin, mesh.getMeshPart(i)->getMargin());
    }
    shape.processAllTriangles(&collector, -everywhere(), everywhere());
  } else {
    shape.processAllTriangles(&collector, -everywhere(), everywhere());
  }
  if (LeafConversion leaf = of_arrays(CRANE_SHAPE_MESH, margin, collector.take());
      leaf.obstacle.triangle_count <= CRANE_MAX_TRIANGLES) {
    return leaf;
  }
  return refusal("has more triangles than CRANE_MAX_TRIANGLES");
}

// Bullet collides any convex shape as its core grown by its margin.
LeafConversion from_convex(const btConvexShape &shape) {
  const double margin = shape.getMarginNonVirtual();
  ObstacleArrays hull;
  switch (shape.getShapeType()) {
    case CONVEX_HULL_SHAPE_PROXYTYPE:
    case CONVEX_POINT_CLOUD_SHAPE_PROXYTYPE:
    case TRIANGLE_SHAPE_PROXYTYPE:
    case TETRAHEDRAL_SHAPE_PROXYTYPE: {
      const auto &polyhedron = static_cast<const btPolyhedralConvexShape &>(shape);
      if (polyhedron.getNumVertices() == 0) return refusal("gives no vertices");
      for (int i = 0; i < polyhedron.getNumVertices(); ++i) {
        btVector3 vertex;
        polyhedron.getVertex(i, vertex);
        hull.add_vertex(to_vertex(vertex));
      }
      break;
    }
    case CONVEX_TRIANGLEMESH_SHAPE_PROXYTYPE: {
      TriangleCollector collector;
      collector.add(*static_cast<const btConvexTriangleMeshShape &>(shape).getMeshInterface());
      hull.vertices = collector.take().vertices;
      break;
    }
    default:
      break;
  }
  const bool enclosed = hull.vertices.empty() || hull.vertices.size() / 3 > CRANE_MAX_HULL_VERTICES;
  LeafConversion leaf =
      of_arrays(CRANE_SHAPE_HULL, margin, enclosed ? enclose_core(shape) : std::move(hull));
  leaf.enclosed = enclosed;
  return leaf;
}

LeafConversion from_any(const btCollisionShape &shape, uint32_t up_axis) {
  switch (shape.getShapeType()) {
    case BOX_SHAPE_PROXYTYPE:
      return from_box(static_cast<const btBoxShape &>(shape));
    case CYLINDER_SHAPE_PROXYTYPE:
      return from_cylinder(static_cast<const btCylinderShape &>(shape), up_axis);
    case SPHERE_SHAPE_PROXYTYPE:
      return of_shape(CRANE_SHAPE_SPHERE, static_cast<const btSphereShape &>(shape).getRadius());
    case CAPSULE_SHAPE_PROXYTYPE:
      return from_capsule(static_cast<const btCapsuleShape &>(shape), up_axis);
    case STATIC_PLANE_PROXYTYPE:
      return from_plane(static_cast<const btStaticPlaneShape &>(shape), up_axis);
    default:
      if (shape.isConvex()) return from_convex(static_cast<const btConvexShape &>(shape));
      if (shape.isConcave()) return from_concave(static_cast<const btConcaveShape &>(shape));
      return refusal("is neither convex nor made of triangles");
  }
}

}  // namespace

LeafConversion convert_leaf(const btCollisionShape &shape, uint32_t up_axis) {
  LeafConversion leaf = from_any(shape, up_axis);
  if (!leaf.fault.empty()) return leaf;
  const crane_obstacle &obstacle = leaf.obstacle;
  const auto bounded = [](double value) { return std::abs(value) <= kLargestLength; };
  if (!std::ranges::all_of(obstacle.size, bounded) || !bounded(obstacle.radius) ||
      !bounded(obstacle.height) ||
      (leaf.arrays && !std::ranges::all_of(leaf.arrays->vertices, bounded))) {
    return refusal("has a size that is not finite");
  }
  return obstacle.radius < 0 ? refusal("has a negative radius or margin") : leaf;
}

}  // namespace crane::bullet
