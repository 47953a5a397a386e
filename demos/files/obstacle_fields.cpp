#include "files/obstacle_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "crane_planner.hpp"
#include "files/file_error.hpp"
#include "files/mesh_file.hpp"

namespace crane_demos {
namespace {

using crane::ObstacleArrays;

void read_rotation(const JsonField &obstacle, std::span<double, 4> rotation) {
  // Wide enough for a quaternion typed to two places, such as 0.71, 0, 0, 0.71.
  constexpr double kLengthTolerance = 0.02;
  const auto yaw = obstacle.find("yaw_deg");
  const auto quaternion = obstacle.find("rotation");
  if (yaw && quaternion) quaternion->fail("cannot be given together with yaw_deg");
  if (yaw) {
    const double half_angle = yaw->number() * std::numbers::pi / 360;
    rotation[2] = std::sin(half_angle);
    rotation[3] = std::cos(half_angle);
  }
  if (!quaternion) return;
  quaternion->read_numbers(rotation);
  const double length = std::hypot(std::hypot(rotation[0], rotation[1], rotation[2]), rotation[3]);
  if (std::abs(length - 1) > kLengthTolerance) {
    quaternion->fail(
        fmt::format("must be a unit quaternion x, y, z, w, but has the length {:.4g}", length));
  }
  for (double &part : rotation) part /= length;
}

// The shortest turn that takes z onto the normal.
void read_normal(const JsonField &field, std::span<double, 4> rotation) {
  std::array<double, 3> normal{};
  field.read_numbers(normal);
  const auto [x, y, z] = normal;
  if (x == 0 && y == 0 && z == 0) field.fail("must not be zero");
  const double half_tilt = std::atan2(std::hypot(x, y), z) / 2;
  const double heading = std::atan2(y, x);
  rotation[0] = -std::sin(heading) * std::sin(half_tilt);
  rotation[1] = std::cos(heading) * std::sin(half_tilt);
  rotation[3] = std::cos(half_tilt);
}

ObstacleArrays read_listed(const JsonField &obstacle, bool with_triangles) {
  ObstacleArrays arrays;
  std::array<double, 3> numbers{};
  for (const JsonField &vertex : obstacle.at("vertices").items(CRANE_MAX_MESH_VERTICES)) {
    vertex.read_numbers(numbers);
    arrays.add_vertex(numbers);
  }
  if (!with_triangles) return arrays;
  const std::size_t count = arrays.vertices.size() / 3;
  for (const JsonField &triangle : obstacle.at("triangles").items(CRANE_MAX_TRIANGLES)) {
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

std::vector<JsonField> at_least(std::size_t least, const JsonField &list) {
  std::vector<JsonField> items = list.items(kMaxJsonValues);
  if (items.size() < least) list.fail(fmt::format("needs at least {} entries", least));
  return items;
}

void read_cell_size(const JsonField &field, std::span<double> size) {
  field.read_numbers(size);
  if (std::ranges::min(size) <= 0) field.fail("must be above 0 along every axis");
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

}  // namespace

crane_obstacle ObstacleFields::read(const JsonField &field) {
  // First every shape's keys, so that a misspelt "type" is named as such.
  field.allow_keys({"type", "name", "center", "size", "yaw_deg", "rotation", "radius", "height",
                    "normal", "file", "scale", "up", "vertices", "triangles", "heights", "spacing",
                    "layers"});
  auto obstacle = crane::make<crane_obstacle>();
  read_shape(field, obstacle);
  // The shapes after these four can say where they are without a centre.
  if (obstacle.shape <= CRANE_SHAPE_CAPSULE || field.find("center")) {
    field.at("center").read_numbers(obstacle.center);
  }
  obstacle.radius = field.number_or("radius", obstacle.radius);
  read_rotation(field, obstacle.rotation);
  return obstacle;
}

void ObstacleFields::read_shape(const JsonField &field, crane_obstacle &obstacle) {
  const std::string_view type = field.at("type").one_of(
      {"box", "cylinder", "sphere", "capsule", "plane", "hull", "mesh", "height_field", "voxels"});
  if (type == "box") {
    field.allow_keys({"type", "name", "center", "size", "yaw_deg", "rotation"});
    obstacle.shape = CRANE_SHAPE_BOX;
    field.at("size").read_numbers(obstacle.size);
  } else if (type == "cylinder" || type == "capsule") {
    field.allow_keys({"type", "name", "center", "radius", "height", "rotation"});
    obstacle.shape = type == "capsule" ? CRANE_SHAPE_CAPSULE : CRANE_SHAPE_CYLINDER;
    obstacle.radius = field.at("radius").number();
    obstacle.height = field.at("height").number();
  } else if (type == "sphere") {
    field.allow_keys({"type", "name", "center", "radius"});
    obstacle.shape = CRANE_SHAPE_SPHERE;
    obstacle.radius = field.at("radius").number();
  } else if (type == "plane") {
    field.allow_keys({"type", "name", "center", "normal"});
    obstacle.shape = CRANE_SHAPE_PLANE;
    if (const auto normal = field.find("normal")) read_normal(*normal, obstacle.rotation);
  } else if (type == "hull") {
    field.allow_keys({"type", "name", "center", "yaw_deg", "rotation", "radius", "file", "scale",
                      "up", "vertices"});
    obstacle.shape = CRANE_SHAPE_HULL;
    read_vertices(field, obstacle);
  } else if (type == "mesh") {
    field.allow_keys({"type", "name", "center", "yaw_deg", "rotation", "radius", "file", "scale",
                      "up", "vertices", "triangles"});
    obstacle.shape = CRANE_SHAPE_MESH;
    read_vertices(field, obstacle);
  } else if (type == "height_field") {
    field.allow_keys(
        {"type", "name", "center", "yaw_deg", "rotation", "radius", "spacing", "heights"});
    obstacle.shape = CRANE_SHAPE_HEIGHT_FIELD;
    keep(read_heights(field, obstacle)).attach_to(obstacle);
  } else {
    field.allow_keys(
        {"type", "name", "center", "yaw_deg", "rotation", "radius", "spacing", "layers"});
    obstacle.shape = CRANE_SHAPE_VOXELS;
    keep(read_voxels(field, obstacle)).attach_to(obstacle);
  }
}

void ObstacleFields::read_vertices(const JsonField &field, crane_obstacle &obstacle) {
  const bool from_file = field.find("file").has_value();
  if (!from_file && !field.find("vertices")) field.fail(R"(needs a "file" or "vertices")");
  for (const char *key :
       from_file ? std::array{"vertices", "triangles"} : std::array{"scale", "up"}) {
    if (const auto stray = field.find(key)) {
      stray->fail(from_file ? "cannot be given together with file" : "applies only to a file");
    }
  }
  const bool is_mesh = obstacle.shape == CRANE_SHAPE_MESH;
  (from_file ? mesh_named_by(field) : keep(read_listed(field, is_mesh))).attach_to(obstacle);
}

const ObstacleArrays &ObstacleFields::mesh_named_by(const JsonField &field) {
  const JsonField file = field.at("file");
  // Scenes travel between systems, and a backslash in a file's name is far rarer than that.
  std::string name = file.text();
  std::ranges::replace(name, '\\', '/');
  const auto path = (std::filesystem::path(scene_->file).parent_path() / name);
  const double scale = field.number_or("scale", 1);
  if (scale <= 0) field.at("scale").fail("must be above 0");
  const auto up = field.find("up");
  const bool y_up = up ? up->one_of({"y", "z"}) == "y" : has_y_up(path);

  const ObstacleArrays *&known = meshes_[{path, scale, y_up}];
  if (known != nullptr) return *known;
  ObstacleArrays mesh;
  try {
    mesh = read_mesh(path);
  } catch (const FileError &error) {
    file.fail(fmt::format("{} cannot be read: {}", quote(file.text()), error.what()));
  }
  vertices_from_files_ += mesh.vertices.size() / 3;
  if (vertices_from_files_ > CRANE_MAX_MESH_VERTICES) {
    file.fail(fmt::format("passes the limit of {} vertices in a scene's files",
                          int{CRANE_MAX_MESH_VERTICES}));
  }
  for (double &number : mesh.vertices) number *= scale;
  for (std::size_t i = 0; y_up && i < mesh.vertices.size(); i += 3) {
    mesh.vertices[i + 2] = std::exchange(mesh.vertices[i + 1], -mesh.vertices[i + 2]);
  }
  known = &keep(std::move(mesh));
  return *known;
}

const ObstacleArrays &ObstacleFields::keep(ObstacleArrays arrays) {
  return *scene_->arrays.emplace_back(std::make_shared<ObstacleArrays>(std::move(arrays)));
}

}  // namespace crane_demos
