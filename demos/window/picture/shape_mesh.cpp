#include "window/picture/shape_mesh.hpp"

#include <LinearMath/btAabbUtil2.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace crane_demos {
namespace {

constexpr int kRoundSides = 40;

// The hull of the shape's farthest points in many directions, which works for any convex shape.
void add_convex(Mesh &mesh, const btConvexShape &shape, const btTransform &pose, Paint paint) {
  constexpr int kDirections = 400;
  constexpr double kGoldenAngle = 2.399963229728653;
  std::vector<btVector3> points;
  for (int i = 0; i < kDirections; ++i) {
    const double z = 1 - (2.0 * i + 1) / kDirections;
    const double radius = std::sqrt(1 - z * z);
    points.push_back(pose(shape.localGetSupportingVertex(
        {radius * std::cos(kGoldenAngle * i), radius * std::sin(kGoldenAngle * i), z})));
  }
  if (shape.isPolyhedral()) {
    const auto &polyhedron = static_cast<const btPolyhedralConvexShape &>(shape);
    for (int i = 0; i < polyhedron.getNumVertices(); ++i) {
      btVector3 corner;
      polyhedron.getVertex(i, corner);
      points.push_back(pose(corner));
    }
  }
  mesh.hull(points, paint);
}

// Where the plane cuts the region's edges.
void add_plane(Mesh &mesh, const btStaticPlaneShape &plane, const btTransform &pose,
               const Bounds &region, Paint paint) {
  const auto height = [&](const btVector3 &point) {
    return plane.getPlaneNormal().dot(pose.invXform(point)) - plane.getPlaneConstant();
  };
  std::vector<btVector3> points;
  for (int corner = 0; corner < 8; ++corner) {
    for (const int axis_bit : {1, 2, 4}) {
      const btVector3 from = region.corner(corner);
      const btVector3 to = region.corner(corner | axis_bit);
      if ((height(from) < 0) == (height(to) < 0)) continue;
      points.push_back(from.lerp(to, height(from) / (height(from) - height(to))));
    }
  }
  if (points.empty()) return;
  // Seen from one corner of a convex polygon, the others lie within a half turn.
  const btVector3 apex = points.front();
  const btVector3 normal = pose.getBasis() * plane.getPlaneNormal();
  const btVector3 inward = std::accumulate(points.begin(), points.end(), btVector3(0, 0, 0)) /
                               static_cast<double>(points.size()) -
                           apex;
  std::ranges::sort(points, {}, [&](const btVector3 &point) {
    return std::atan2(normal.triple(inward, point - apex), inward.dot(point - apex));
  });
  std::erase(points, apex);
  for (std::size_t i = 1; i < points.size(); ++i)
    mesh.triangle(apex, points[i - 1], points[i], paint);
}

void add_concave(Mesh &mesh, const btConcaveShape &shape, const btTransform &pose,
                 const Bounds &region, Paint paint) {
  struct Collector : btTriangleCallback {
    void processTriangle(btVector3 *corners, int /*part*/, int /*index*/) override {
      mesh->triangle(pose(corners[0]), pose(corners[1]), pose(corners[2]), paint);
    }
    Mesh *mesh = nullptr;
    btTransform pose;
    Paint paint;
  } collector;
  collector.mesh = &mesh;
  collector.pose = pose;
  collector.paint = paint;
  Bounds local;
  btTransformAabb(region.low, region.high, 0, pose.inverse(), local.low, local.high);
  shape.processAllTriangles(&collector, local.low, local.high);
}

btVector3 along_axis(int axis, double length) {
  btVector3 vector(0, 0, 0);
  vector[axis] = length;
  return vector;
}

}  // namespace

void add_shape(Mesh &mesh, const btCollisionShape &shape, const btTransform &pose,
               const Bounds &region, Paint paint) {
  const int type = shape.getShapeType();
  if (type == BOX_SHAPE_PROXYTYPE) {
    mesh.box(pose, static_cast<const btBoxShape &>(shape).getHalfExtentsWithMargin(), paint);
  } else if (type == SPHERE_SHAPE_PROXYTYPE) {
    const double radius = static_cast<const btSphereShape &>(shape).getRadius();
    mesh.ball(pose.getOrigin(), radius, paint, kRoundSides);
  } else if (type == CYLINDER_SHAPE_PROXYTYPE) {
    const auto &cylinder = static_cast<const btCylinderShape &>(shape);
    const int axis = cylinder.getUpAxis();
    const btVector3 end = along_axis(axis, cylinder.getHalfExtentsWithMargin()[axis]);
    mesh.rod(pose(-end), pose(end), cylinder.getRadius(), paint, kRoundSides);
  } else if (type == CAPSULE_SHAPE_PROXYTYPE) {
    const auto &capsule = static_cast<const btCapsuleShape &>(shape);
    const btVector3 end = along_axis(capsule.getUpAxis(), capsule.getHalfHeight());
    mesh.capsule(pose(-end), pose(end), capsule.getRadius(), paint, kRoundSides);
  } else if (type == STATIC_PLANE_PROXYTYPE) {
    add_plane(mesh, static_cast<const btStaticPlaneShape &>(shape), pose, region, paint);
  } else if (shape.isCompound()) {
    const auto &compound = static_cast<const btCompoundShape &>(shape);
    for (int child = 0; child < compound.getNumChildShapes(); ++child) {
      add_shape(mesh, *compound.getChildShape(child), pose * compound.getChildTransform(child),
                region, paint);
    }
  } else if (shape.isConvex()) {
    add_convex(mesh, static_cast<const btConvexShape &>(shape), pose, paint);
  } else if (shape.isConcave()) {
    add_concave(mesh, static_cast<const btConcaveShape &>(shape), pose, region, paint);
  }
}

}  // namespace crane_demos
