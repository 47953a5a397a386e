#include "files/array_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace crane_demos {

using crane::ObstacleArrays;

namespace {

std::vector<JsonField> at_least(std::size_t least, const JsonField &list,
                                std::size_t most = kMaxJsonValues) {
  std::vector<JsonField> items = list.items(most);
  if (items.size() < least) list.fail(fmt::format("needs {} or more entries", least));
  return items;
}

void read_cell_size(const JsonField &field, std::span<double> size) {
  field.read_numbers(size);
  if (std::ranges::min(size) <= 0) field.fail("must be above 0 along every axis");
}

}  // namespace

ObstacleArrays read_listed(const JsonField &field, const crane_obstacle &obstacle) {
  const bool is_hull = obstacle.shape == CRANE_SHAPE_HULL;
  const std::size_t most = is_hull ? CRANE_MAX_HULL_VERTICES : CRANE_MAX_MESH_VERTICES;
  ObstacleArrays arrays;
  std::array<double, 3> numbers{};
  for (const JsonField &vertex : at_least(1, field.at("vertices"), most)) {
    vertex.read_numbers(numbers);
    arrays.add_vertex(numbers);
  }
  if (is_hull) return arrays;
  const std::size_t count = arrays.vertices.size() / 3;
  for (const JsonField &triangle : at_least(1, field.at("triangles"))) {
    triangle.read_numbers(numbers);
    for (const double index : numbers) {
      if (index < 0 || index >= static_cast<double>(count) || index != std::floor(index)) {
        triangle.fail(
            fmt::format("has the index {}, but the {} vertices count from 0", index, count));
      }
      arrays.triangles.push_back(static_cast<uint32_t>(index));
    }
  }
  return arrays;
}

ObstacleArrays read_heights(const JsonField &field, crane_obstacle &obstacle) {
  read_cell_size(field.at("spacing"), std::span(obstacle.size, 2));
  const std::vector<JsonField> rows = at_least(2, field.at("heights"));
  const std::size_t columns = at_least(2, rows[0]).size();
  ObstacleArrays arrays;
  for (const JsonField &row : rows) {
    arrays.heights.resize(arrays.heights.size() + columns);
    row.read_numbers(std::span(arrays.heights).last(columns));
  }
  obstacle.grid[0] = static_cast<uint32_t>(columns);
  obstacle.grid[1] = static_cast<uint32_t>(rows.size());
  return arrays;
}

ObstacleArrays read_voxels(const JsonField &field, crane_obstacle &obstacle) {
  read_cell_size(field.at("spacing"), obstacle.size);
  const std::vector<JsonField> layers = at_least(1, field.at("layers"));
  const std::vector<JsonField> first_rows = at_least(1, layers[0]);
  const std::size_t columns = first_rows[0].text().size();
  ObstacleArrays arrays;
  for (const JsonField &layer : layers) {
    const std::vector<JsonField> rows = at_least(1, layer);
    if (rows.size() != first_rows.size()) {
      layer.fail(fmt::format("has {} rows, but the first has {}", rows.size(), first_rows.size()));
    }
    for (const JsonField &row : rows) {
      const std::string &marks = row.text();
      if (marks.empty() || marks.find_first_not_of("#.") != std::string::npos) {
        row.fail(R"(must consist of "#" for solid and "." for empty)");
      }
      if (marks.size() != columns) {
        row.fail(fmt::format("has {} voxels, but the first row has {}", marks.size(), columns));
      }
      for (const char mark : marks) arrays.voxels.push_back(mark == '#' ? 1 : 0);
    }
  }
  obstacle.grid[0] = static_cast<uint32_t>(columns);
  obstacle.grid[1] = static_cast<uint32_t>(first_rows.size());
  obstacle.grid[2] = static_cast<uint32_t>(layers.size());
  return arrays;
}

}  // namespace crane_demos
