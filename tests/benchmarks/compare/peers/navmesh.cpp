#include "peers/navmesh.hpp"

#include <DetourNavMesh.h>
#include <DetourNavMeshBuilder.h>
#include <DetourNavMeshQuery.h>
#include <Recast.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <span>
#include <stdexcept>

#include "peers/shaped_drive.hpp"

namespace crane_compare {
namespace {

using crane_demos::Scene;
using Eigen::Array3d;
using Eigen::Vector3d;

constexpr int kCellsInRadius = 3;
constexpr int kMostNodes = 65535;  // Detour's limit
// Corners. Watershed can make a whole maze one region, which then takes minutes to triangulate.
constexpr int kLongestContour = 1000;

// The defaults of Recast's demo, in cells.
constexpr float kContourError = 1.3F;
constexpr int kLongestEdge = 40;
constexpr int kSmallestIsland = 8 * 8;
constexpr int kSmallestRegion = 20 * 20;
constexpr float kDetailSpacing = 6;

double agent_radius(const crane_config &c) {
  return std::hypot(c.payload_size[0], c.payload_size[1]) / 2 + c.payload_radius + c.clearance;
}

// Recast's y is up.
Eigen::Vector3f to_recast(const Vector3d &point) {
  return Vector3d(point.x(), point.z(), point.y()).cast<float>();
}

// Heights count from the floor, which is the underside of the load's clearance.
struct Level {
  std::vector<float> vertices;
  std::vector<int> triangles;
  std::vector<unsigned char> areas;
  Eigen::AlignedBox3d bounds;

  void add(const std::vector<Vector3d> &points, std::span<const uint32_t> indices,
           unsigned char area) {
    for (const uint32_t index : indices) {
      triangles.push_back(static_cast<int>(vertices.size() / 3 + index));
    }
    for (const Vector3d &point : points) {
      for (const float coordinate : to_recast(point)) vertices.push_back(coordinate);
    }
    areas.resize(triangles.size() / 3, area);
  }
};

// Corner i is on the high side of each axis whose bit is set. The first face is the bottom.
constexpr std::array<uint32_t, 36> kBoxTriangles{0, 1, 3, 0, 3, 2, 4, 5, 7, 4, 7, 6,
                                                 0, 1, 5, 0, 5, 4, 2, 3, 7, 2, 7, 6,
                                                 0, 2, 6, 0, 6, 4, 1, 3, 7, 1, 7, 5};

std::vector<Vector3d> corners_of(const Eigen::AlignedBox3d &box) {
  std::vector<Vector3d> corners(8);
  for (int i = 0; i < 8; ++i) {
    corners[i] = box.corner(static_cast<Eigen::AlignedBox3d::CornerType>(i));
  }
  return corners;
}

Level level_of(const Scene &scene, double height, double cell) {
  const crane_config &c = scene.config;
  const double floor = height - c.payload_size[2] / 2 - c.payload_radius - c.clearance;
  // What Recast takes off the floor's rim: the radius, and one cell as a ledge.
  const double rim = (kCellsInRadius + 1) * cell;
  Level level;
  level.bounds = {
      Vector3d(c.bridge_range[0] - rim, c.trolley_range[0] - rim, 0),
      Vector3d(c.bridge_range[1] + rim, c.trolley_range[1] + rim, c.rail_height - floor)};
  level.add(corners_of(level.bounds), std::span(kBoxTriangles).first(6), RC_WALKABLE_AREA);
  for (const crane_obstacle &obstacle : scene.obstacles) {
    std::vector<Vector3d> points;
    std::span<const uint32_t> indices = kBoxTriangles;
    if (obstacle.shape == CRANE_SHAPE_BOX) {
      points = corners_of({-Vector3d(obstacle.size) / 2, Vector3d(obstacle.size) / 2});
    } else if (obstacle.shape == CRANE_SHAPE_MESH) {
      for (uint32_t i = 0; i < obstacle.vertex_count; ++i) {
        points.emplace_back(obstacle.vertices + 3 * i);
      }
      indices = {obstacle.triangles, 3 * obstacle.triangle_count};
    } else {
      throw std::invalid_argument("Recast is given only boxes and meshes");
    }
    for (Vector3d &point : points) {
      point = Eigen::Quaterniond(obstacle.rotation) * point + Vector3d(obstacle.center);
      point.z() -= floor;
    }
    level.add(points, indices, RC_NULL_AREA);
  }
  return level;
}

template <typename Object>
std::shared_ptr<Object> owned(Object *object, void (*release)(Object *)) {
  if (object == nullptr) throw std::bad_alloc();
  return {object, release};
}

// Null if Recast fails, as are the next two.
std::shared_ptr<rcCompactHeightfield> walkable_cells(rcContext &context, const Level &level,
                                                     float cell) {
  const Eigen::Vector3f low = to_recast(level.bounds.min());
  const Eigen::Vector3f high = to_recast(level.bounds.max());
  // With no step to climb and all this headroom needed, anything above the floor blocks it.
  constexpr int kClimb = 0;
  const int headroom = static_cast<int>(std::ceil(high.y() / cell));
  int columns = 0;
  int rows = 0;
  rcCalcGridSize(low.data(), high.data(), cell, &columns, &rows);
  const auto solid = owned(rcAllocHeightfield(), rcFreeHeightField);
  if (!rcCreateHeightfield(&context, *solid, columns, rows, low.data(), high.data(), cell, cell) ||
      !rcRasterizeTriangles(&context, level.vertices.data(),
                            static_cast<int>(level.vertices.size() / 3), level.triangles.data(),
                            level.areas.data(), static_cast<int>(level.areas.size()), *solid,
                            kClimb)) {
    return nullptr;
  }
  rcFilterLedgeSpans(&context, headroom, kClimb, *solid);
  rcFilterWalkableLowHeightSpans(&context, headroom, *solid);
  const auto cells = owned(rcAllocCompactHeightfield(), rcFreeCompactHeightfield);
  const bool is_built = rcBuildCompactHeightfield(&context, headroom, kClimb, *solid, *cells) &&
                        rcErodeWalkableArea(&context, kCellsInRadius, *cells);
  return is_built ? cells : nullptr;
}

std::shared_ptr<rcPolyMesh> polygons_of(rcContext &context, rcCompactHeightfield &cells,
                                        Partition partition) {
  const bool has_regions =
      partition == Partition::kMonotone
          ? rcBuildRegionsMonotone(&context, cells, 0, kSmallestIsland, kSmallestRegion)
          : rcBuildDistanceField(&context, cells) &&
                rcBuildRegions(&context, cells, 0, kSmallestIsland, kSmallestRegion);
  const auto contours = owned(rcAllocContourSet(), rcFreeContourSet);
  const auto polygons = owned(rcAllocPolyMesh(), rcFreePolyMesh);
  const auto is_short = [](const rcContour &contour) { return contour.nverts <= kLongestContour; };
  const bool is_built =
      has_regions && rcBuildContours(&context, cells, kContourError, kLongestEdge, *contours) &&
      std::all_of(contours->conts, contours->conts + contours->nconts, is_short) &&
      rcBuildPolyMesh(&context, *contours, DT_VERTS_PER_POLYGON, *polygons);
  return is_built ? polygons : nullptr;
}

std::shared_ptr<dtNavMesh> navmesh_of(const Level &level, float cell, Partition partition) {
  rcContext context(false);
  const auto cells = walkable_cells(context, level, cell);
  const auto polygons = cells ? polygons_of(context, *cells, partition) : nullptr;
  const auto detail = owned(rcAllocPolyMeshDetail(), rcFreePolyMeshDetail);
  if (!polygons ||
      !rcBuildPolyMeshDetail(&context, *polygons, *cells, kDetailSpacing * cell, cell, *detail)) {
    return nullptr;
  }
  std::fill_n(polygons->flags, polygons->npolys, 1);  // Detour's filter skips polygons without any

  dtNavMeshCreateParams input{};
  input.verts = polygons->verts, input.vertCount = polygons->nverts;
  input.polys = polygons->polys, input.polyCount = polygons->npolys, input.nvp = polygons->nvp;
  input.polyFlags = polygons->flags, input.polyAreas = polygons->areas;
  input.detailMeshes = detail->meshes;
  input.detailVerts = detail->verts, input.detailVertsCount = detail->nverts;
  input.detailTris = detail->tris, input.detailTriCount = detail->ntris;
  std::ranges::copy(polygons->bmin, input.bmin);
  std::ranges::copy(polygons->bmax, input.bmax);
  input.walkableHeight = static_cast<float>(level.bounds.sizes().z());
  input.walkableRadius = kCellsInRadius * cell;
  input.cs = input.ch = cell;
  input.buildBvTree = true;
  unsigned char *data = nullptr;
  int size = 0;
  if (!dtCreateNavMeshData(&input, &data, &size)) return nullptr;
  auto mesh = owned(dtAllocNavMesh(), dtFreeNavMesh);
  if (dtStatusSucceed(mesh->init(data, size, DT_TILE_FREE_DATA))) return mesh;
  dtFree(data);
  return nullptr;
}

}  // namespace

Navmesh::Navmesh(const Scene &scene, double height, Partition partition)
    : height_(height), cell_(static_cast<float>(agent_radius(scene.config) / kCellsInRadius)) {
  const Level level = level_of(scene, height, cell_);
  const Stopwatch stopwatch;
  mesh_ = navmesh_of(level, cell_, partition);
  if (!mesh_) return;
  query_ = owned(dtAllocNavMeshQuery(), dtFreeNavMeshQuery);
  if (dtStatusFailed(query_->init(mesh_.get(), kMostNodes))) throw std::bad_alloc();
  build_seconds_ = stopwatch.seconds();
}

std::vector<Array3d> Navmesh::route(const crane_state &from, const crane_state &to) const {
  if (!is_built()) return {};
  const dtQueryFilter filter;
  const Eigen::Vector3f reach(cell_, 2 * cell_, cell_);
  std::array<dtPolyRef, 2> ends{};
  std::array<Eigen::Vector3f, 2> points;
  for (const int i : {0, 1}) {
    const double *end = (i == 0 ? from : to).position;
    query_->findNearestPoly(to_recast({end[0], end[1], 0}).data(), reach.data(), &filter, &ends[i],
                            points[i].data());
    if (ends[i] == 0) return {};
  }
  const int most = static_cast<const dtNavMesh &>(*mesh_).getTile(0)->header->polyCount + 2;
  std::vector<dtPolyRef> corridor(most);
  int length = 0;
  const dtStatus status = query_->findPath(ends[0], ends[1], points[0].data(), points[1].data(),
                                           &filter, corridor.data(), &length, most);
  if (dtStatusFailed(status) || dtStatusDetail(status, DT_PARTIAL_RESULT)) return {};
  Eigen::Matrix3Xf corners(3, most);
  int count = 0;
  if (query_->findStraightPath(points[0].data(), points[1].data(), corridor.data(), length,
                               corners.data(), nullptr, nullptr, &count, most) != DT_SUCCESS) {
    return {};
  }
  std::vector<Array3d> route{Array3d(from.position)};
  for (int i = 0; i < count; ++i) route.emplace_back(corners(0, i), corners(2, i), height_);
  route.emplace_back(to.position);
  return route;
}

Run run_detour(const Scene &scene) {
  const auto run_at = [&](double height, Partition partition) {
    const Navmesh navmesh(scene, height, partition);
    const Stopwatch stopwatch;
    const std::vector<Array3d> route = navmesh.route(scene.start, scene.target);
    Run run{navmesh.build_seconds() + stopwatch.seconds()};
    if (!route.empty()) run.duration = run.cost = duration_at_top_speeds(scene.config, route);
    return run;
  };
  const Run monotone = run_at(scene.start.position[2], Partition::kMonotone);
  const Run watershed = run_at(scene.start.position[2], Partition::kWatershed);
  const Run hoisted =
      run_at(scene.config.rail_height - scene.config.hoist_range[0], Partition::kMonotone);
  Run run{std::fmin(monotone.seconds, watershed.seconds)};
  run.duration = run.cost = std::min({monotone.duration, watershed.duration, hoisted.duration});
  return run;
}

}  // namespace crane_compare
