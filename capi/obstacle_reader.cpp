#include "obstacle_reader.hpp"

#include <algorithm>
#include <bit>

#include "field_checks.hpp"
#include "world/height_field.hpp"
#include "world/triangle_mesh.hpp"
#include "world/voxel_grid.hpp"

namespace crane_abi {

using namespace crane_core;

namespace {

static_assert(CRANE_MAX_TRIANGLES == Assembly::kMostParts);

// Builds the element's name only for a value that fails.
double length_at(const double *lengths, size_t index, const char *name) {
  const double length = lengths[index];
  return std::abs(length) <= kLargestValue ? length
                                           : bounded(length, text_of(name, "[", index, "]"));
}

std::vector<Vec3> vertices_of(const Frame &frame, const crane_obstacle &obstacle, uint32_t most) {
  check_count(obstacle.vertex_count, 1, most, "vertex_count");
  const double *numbers = &required(obstacle.vertices, "vertices");
  std::vector<Vec3> vertices(obstacle.vertex_count);
  for (size_t i = 0; i < vertices.size(); ++i) {
    for (int axis = 0; axis < 3; ++axis)
      vertices[i][axis] = length_at(numbers, 3 * i + axis, "vertices");
    vertices[i] = frame.own_vector_in(vertices[i]);
  }
  return vertices;
}

std::shared_ptr<const Assembly> mesh_of(const Frame &frame, const crane_obstacle &obstacle) {
  check_count(obstacle.triangle_count, 1, CRANE_MAX_TRIANGLES, "triangle_count");
  const uint32_t *indices = &required(obstacle.triangles, "triangles");
  std::vector<Vec3> vertices = vertices_of(frame, obstacle, CRANE_MAX_MESH_VERTICES);
  std::vector<TriangleMesh::Triangle> triangles(obstacle.triangle_count);
  for (size_t i = 0; i < 3 * triangles.size(); ++i) {
    if (indices[i] >= vertices.size()) {
      throw Refusal(Cause::kArgument, "triangles[", i, "] is ", indices[i],
                    "; it must be below the vertex_count of ", vertices.size());
    }
    triangles[i / 3][i % 3] = indices[i];
  }
  return std::make_shared<TriangleMesh>(std::move(vertices), std::move(triangles));
}

// How a grid's second level axis lies: which of the host's it is, and whether the core's y runs
// against it.
struct Depth {
  int axis;
  bool reversed;

  explicit Depth(const Frame &frame)
      : axis(frame.own_vector_in(Vec3::UnitY()).y() != 0 ? 1 : 2),
        reversed(frame.own_vector_in(Vec3::Unit(axis)).y() < 0) {}
  int up_axis() const { return 3 - axis; }
};

// In the core's axes, which are given by the host's numbers. Any other has one cell.
Grid grid_of(const Frame &frame, const crane_obstacle &obstacle, std::initializer_list<int> axes,
             uint32_t least, uint32_t most) {
  Grid grid{{1, 1, 1}, Vec3::Ones()};
  int own = 0;
  for (const int axis : axes) {
    check_count(obstacle.grid[axis], least, most, text_of("grid[", axis, "]"));
    grid.counts[own] = obstacle.grid[axis];
    grid.cell_size[own++] =
        frame.length_in(positive(obstacle.size[axis], text_of("size[", axis, "]")));
    bounded(obstacle.size[axis] * obstacle.grid[axis], text_of("size[", axis, "] times the grid"));
    if (grid.size() > most) {
      throw Refusal(Cause::kArgument, "grid has more than the limit of ", most, " entries");
    }
  }
  return grid;
}

std::shared_ptr<const Assembly> height_field_of(const Frame &frame,
                                                const crane_obstacle &obstacle) {
  const Depth depth(frame);
  const Grid grid = grid_of(frame, obstacle, {0, depth.axis}, 2, CRANE_MAX_HEIGHTS);
  const double *numbers = &required(obstacle.heights, "heights");
  std::vector<double> heights(grid.size());
  for (size_t i = 0; i < heights.size(); ++i) {
    heights[i] = frame.length_in(length_at(numbers, i, "heights"));
  }
  const Eigen::Vector2d spacing(grid.cell_size.x(), (depth.reversed ? -1 : 1) * grid.cell_size.y());
  return std::make_shared<HeightField>(std::move(heights), grid.counts[0], spacing);
}

std::vector<uint8_t> in_core_order(const uint8_t *given, const Grid &grid, const Depth &depth) {
  const auto &[columns, rows, layers] = grid.counts;
  std::vector<uint8_t> voxels(grid.size());
  for (uint32_t z = 0; z < layers; ++z) {
    for (uint32_t y = 0; y < rows; ++y) {
      const size_t row = depth.reversed ? rows - 1 - y : y;
      const size_t line = depth.axis == 1 ? size_t{z} * rows + row : row * layers + z;
      std::copy_n(given + line * columns, columns, &voxels[grid.index({0, y, z})]);
    }
  }
  return voxels;
}

std::shared_ptr<const Assembly> voxels_of(const Frame &frame, const crane_obstacle &obstacle) {
  const Depth depth(frame);
  const Grid grid = grid_of(frame, obstacle, {0, depth.axis, depth.up_axis()}, 1, CRANE_MAX_VOXELS);
  // Keeps squared distances within the range of the distance field's floats.
  within(grid.cell_size.maxCoeff() / grid.cell_size.minCoeff(), 1, 1e6,
         "size, as its longest side over its shortest,");
  const std::vector<uint8_t> voxels =
      in_core_order(&required(obstacle.voxels, "voxels"), grid, depth);
  auto blocks = VoxelGrid::merge(grid, voxels);
  if (!blocks) {
    throw Refusal(Cause::kArgument, "voxels are too scattered: they merge into more than ",
                  Assembly::kMostParts, " boxes");
  }
  return std::make_shared<VoxelGrid>(grid, voxels, std::move(*blocks));
}

Shape build(const Frame &frame, const crane_obstacle &obstacle) {
  Shape shape;
  if (obstacle.shape == CRANE_SHAPE_HULL) {
    shape.solid.core = Convex::Core::kHull;
    shape.points =
        std::make_shared<std::vector<Vec3>>(vertices_of(frame, obstacle, CRANE_MAX_HULL_VERTICES));
  } else if (obstacle.shape == CRANE_SHAPE_MESH) {
    shape.assembly = mesh_of(frame, obstacle);
  } else if (obstacle.shape == CRANE_SHAPE_HEIGHT_FIELD) {
    shape.assembly = height_field_of(frame, obstacle);
  } else {
    shape.assembly = voxels_of(frame, obstacle);
  }
  return shape;
}

}  // namespace

Vec3 ObstacleReader::center_of(const double *center) const {
  return frame_.point_in(each(bounded, center, "center"));
}

const Shape &ObstacleReader::built_from_arrays(const crane_obstacle &obstacle) {
  const auto address = [](const void *array) { return reinterpret_cast<uintptr_t>(array); };
  const auto bits = [&](int axis) { return std::bit_cast<uint64_t>(obstacle.size[axis]); };
  const Source source{address(obstacle.vertices),
                      address(obstacle.triangles),
                      address(obstacle.heights),
                      address(obstacle.voxels),
                      obstacle.shape,
                      obstacle.vertex_count,
                      obstacle.triangle_count,
                      obstacle.grid[0],
                      obstacle.grid[1],
                      obstacle.grid[2],
                      bits(0),
                      bits(1),
                      bits(2)};
  const auto known = built_.find(source);
  return known != built_.end() ? known->second
                               : built_.emplace(source, build(frame_, obstacle)).first->second;
}

Shape ObstacleReader::read(const crane_obstacle &obstacle) {
  zero(obstacle.reserved, "reserved");
  const Vec3 center = center_of(obstacle.center);
  const Mat3 axes = frame_.axes_in(obstacle.rotation);
  const double radius = frame_.length_in(not_negative(obstacle.radius, "radius"));

  Shape shape;
  Convex &solid = shape.solid;
  switch (obstacle.shape) {
    case CRANE_SHAPE_BOX:
      solid.half_size = frame_.own_size_in(each(not_negative, obstacle.size, "size")) / 2;
      break;
    case CRANE_SHAPE_CYLINDER:
      solid.core = Convex::Core::kCylinder;
      solid.half_size = {radius, radius,
                         frame_.length_in(not_negative(obstacle.height, "height")) / 2};
      break;
    case CRANE_SHAPE_SPHERE:
      break;
    case CRANE_SHAPE_CAPSULE:
      solid.half_size.z() = frame_.length_in(not_negative(obstacle.height, "height")) / 2;
      break;
    case CRANE_SHAPE_PLANE:
      solid.core = Convex::Core::kHalfSpace;
      break;
    case CRANE_SHAPE_HULL:
    case CRANE_SHAPE_MESH:
    case CRANE_SHAPE_HEIGHT_FIELD:
    case CRANE_SHAPE_VOXELS:
      shape = built_from_arrays(obstacle);
      break;
    default:
      throw Refusal(Cause::kArgument, "shape is ", obstacle.shape, "; it must be a CRANE_SHAPE_*");
  }
  solid.center = center;
  solid.axes = axes;
  solid.radius = obstacle.shape == CRANE_SHAPE_CYLINDER ? 0 : radius;
  return shape;
}

Shape ObstacleReader::shape_of(const crane_obstacle &obstacle, const std::string &name) {
  try {
    return read(obstacle);
  } catch (const Refusal &refusal) {
    throw Refusal(refusal.cause(), name, ".", refusal.what());
  }
}

}  // namespace crane_abi
