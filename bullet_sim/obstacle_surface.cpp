#include "bullet_sim/obstacle_surface.hpp"

#include <algorithm>
#include <span>

namespace crane {
namespace {

using Vertex = ObstacleArrays::Vertex;

// Split on the diagonal from the first corner to the third.
void add_quad(ObstacleArrays &mesh, const std::array<uint32_t, 4> &ring) {
  mesh.triangles.insert(mesh.triangles.end(),
                        {ring[0], ring[1], ring[2], ring[0], ring[2], ring[3]});
}

ObstacleArrays height_field_surface(const crane_obstacle &field) {
  const uint32_t columns = field.grid[0];
  const uint32_t rows = field.grid[1];
  const std::span heights(field.heights, std::size_t{columns} * rows);
  const double base = std::min(0.0, std::ranges::min(heights));
  const auto at_height = [&](uint32_t index, double z) {
    const uint32_t row = index / columns;
    return Vertex{(index % columns - (columns - 1) / 2.0) * field.size[0],
                  (row - (rows - 1) / 2.0) * field.size[1], z};
  };

  ObstacleArrays mesh;
  for (uint32_t i = 0; i < heights.size(); ++i) mesh.add_vertex(at_height(i, heights[i]));
  const auto add_wall = [&](uint32_t from, uint32_t to) {
    if (heights[from] == base && heights[to] == base) return;
    add_quad(mesh, {to, from, mesh.add_vertex(at_height(from, base)),
                    mesh.add_vertex(at_height(to, base))});
  };
  for (uint32_t row = 0; row + 1 < rows; ++row) {
    for (uint32_t column = 0; column + 1 < columns; ++column) {
      const uint32_t i = row * columns + column;
      add_quad(mesh, {i, i + 1, i + columns + 1, i + columns});
      if (row == 0) add_wall(i, i + 1);
      if (column + 2 == columns) add_wall(i + 1, i + columns + 1);
      if (row + 2 == rows) add_wall(i + columns + 1, i + columns);
      if (column == 0) add_wall(i + columns, i);
    }
  }
  if (std::ranges::max(heights) > base) {
    const auto foot = [&](uint32_t index) { return mesh.add_vertex(at_height(index, base)); };
    add_quad(mesh,
             {foot(0), foot((rows - 1) * columns), foot(rows * columns - 1), foot(columns - 1)});
  }
  return mesh;
}

// The faces between solid and empty voxels on the low side of one layer.
void add_voxel_faces(ObstacleArrays &mesh, const crane_obstacle &grid, int axis,
                     std::size_t layer) {
  enum : uint8_t { kNoFace, kFacesUp, kFacesDown };
  const int u = (axis + 1) % 3;
  const int v = (axis + 2) % 3;
  const std::array<std::size_t, 3> strides{1, grid.grid[0],
                                           std::size_t{grid.grid[0]} * grid.grid[1]};
  std::vector<uint8_t> faces;
  for (std::size_t row = 0; row < grid.grid[v]; ++row) {
    for (std::size_t column = 0; column < grid.grid[u]; ++column) {
      const std::size_t index = layer * strides[axis] + column * strides[u] + row * strides[v];
      const bool before = layer > 0 && grid.voxels[index - strides[axis]] != 0;
      const bool after = layer < grid.grid[axis] && grid.voxels[index] != 0;
      faces.push_back(before == after ? kNoFace : (before ? kFacesUp : kFacesDown));
    }
  }
  const auto corner = [&](std::size_t column, std::size_t row) {
    Vertex vertex{};
    for (const auto &[along, cell] : {std::pair{axis, layer}, {u, column}, {v, row}}) {
      vertex[along] = (static_cast<double>(cell) - grid.grid[along] / 2.0) * grid.size[along];
    }
    return mesh.add_vertex(vertex);
  };
  for (const auto &[first, end, side] : rectangles_of(std::move(faces), grid.grid[u])) {
    std::array ring{corner(first[0], first[1]), corner(end[0], first[1]), corner(end[0], end[1]),
                    corner(first[0], end[1])};
    if (side == kFacesDown) std::ranges::reverse(ring);
    add_quad(mesh, ring);
  }
}

}  // namespace

ObstacleArrays surface_of(const crane_obstacle &obstacle) {
  if (obstacle.shape == CRANE_SHAPE_HEIGHT_FIELD) return height_field_surface(obstacle);
  ObstacleArrays mesh;
  if (obstacle.shape == CRANE_SHAPE_VOXELS) {
    for (int axis = 0; axis < 3; ++axis) {
      for (std::size_t layer = 0; layer <= obstacle.grid[axis]; ++layer) {
        add_voxel_faces(mesh, obstacle, axis, layer);
      }
    }
  } else {
    mesh.vertices.assign(obstacle.vertices,
                         obstacle.vertices + std::size_t{3} * obstacle.vertex_count);
    mesh.triangles.assign(obstacle.triangles,
                          obstacle.triangles + std::size_t{3} * obstacle.triangle_count);
  }
  return mesh;
}

std::vector<Rectangle> rectangles_of(std::vector<uint8_t> labels, std::size_t columns) {
  std::vector<Rectangle> rectangles;
  for (std::size_t start = 0; start < labels.size(); ++start) {
    const uint8_t label = labels[start];
    if (label == 0) continue;
    const std::size_t column = start % columns;
    std::size_t width = 1;
    while (column + width < columns && labels[start + width] == label) ++width;
    std::size_t below = start;
    for (; below < labels.size(); below += columns) {
      const std::span run(&labels[below], width);
      if (!std::ranges::all_of(run, [&](uint8_t other) { return other == label; })) break;
      std::ranges::fill(run, 0);
    }
    rectangles.push_back({{column, start / columns}, {column + width, below / columns}, label});
  }
  return rectangles;
}

}  // namespace crane
