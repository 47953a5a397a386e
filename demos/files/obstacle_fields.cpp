#include "files/obstacle_fields.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "crane_planner.hpp"
#include "files/array_fields.hpp"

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

// The shortest turn that takes z onto the direction.
void turn_z_onto(const std::array<double, 3> &direction, std::span<double, 4> rotation) {
  const auto [x, y, z] = direction;
  const double half_tilt = std::atan2(std::hypot(x, y), z) / 2;
  const double heading = std::atan2(y, x);
  rotation[0] = -std::sin(heading) * std::sin(half_tilt);
  rotation[1] = std::cos(heading) * std::sin(half_tilt);
  rotation[3] = std::cos(half_tilt);
}

void read_normal(const JsonField &field, std::span<double, 4> rotation) {
  std::array<double, 3> normal{};
  field.read_numbers(normal);
  if (normal == std::array<double, 3>{}) field.fail("must not be zero");
  turn_z_onto(normal, rotation);
}

bool has_ends(const JsonField &capsule) { return capsule.find("from") || capsule.find("to"); }

void read_ends(const JsonField &field, crane_obstacle &capsule) {
  for (const char *key : {"center", "height", "rotation"}) {
    if (const auto stray = field.find(key))
      stray->fail("cannot be given together with from and to");
  }
  std::array<double, 3> from{};
  std::array<double, 3> along{};
  field.at("from").read_numbers(from);
  field.at("to").read_numbers(along);
  for (std::size_t i = 0; i < 3; ++i) {
    capsule.center[i] = std::midpoint(from.at(i), along.at(i));
    along.at(i) -= from.at(i);
  }
  capsule.height = std::hypot(along[0], along[1], along[2]);
  turn_z_onto(along, capsule.rotation);
}

void allow_also(const JsonField &field, JsonField::Words keys, const JsonField::Words &more) {
  keys.insert(keys.end(), more.begin(), more.end());
  field.allow_keys(keys);
}

}  // namespace

crane_obstacle ObstacleFields::read(const JsonField &field) {
  return read_one_of(
      field,
      {"box", "cylinder", "sphere", "capsule", "plane", "hull", "mesh", "height_field", "voxels"},
      {"type", "name"});
}

crane_obstacle ObstacleFields::read_part(const JsonField &field) {
  return read_one_of(field, {"box", "cylinder", "sphere", "capsule", "hull"},
                     {"type", "name", "on"});
}

crane_obstacle ObstacleFields::read_one_of(const JsonField &field, const JsonField::Words &types,
                                           const JsonField::Words &shared) {
  // First every shape's keys, so that a misspelt "type" is named as such.
  allow_also(
      field, shared,
      {"center", "size", "yaw_deg", "rotation", "radius", "height", "normal", "file", "scale", "up",
       "vertices", "triangles", "heights", "spacing", "layers", "from", "to"});
  auto obstacle = crane::make<crane_obstacle>();
  read_shape(field, field.at("type").one_of(types), shared, obstacle);
  if ((lies_around_its_center(obstacle) && !has_ends(field)) || field.find("center")) {
    field.at("center").read_numbers(obstacle.center);
  }
  obstacle.radius = field.number_or("radius", obstacle.radius);
  read_rotation(field, obstacle.rotation);
  return obstacle;
}

void ObstacleFields::read_shape(const JsonField &field, std::string_view type,
                                const JsonField::Words &shared, crane_obstacle &obstacle) {
  if (type == "box") {
    allow_also(field, shared, {"center", "size", "yaw_deg", "rotation"});
    obstacle.shape = CRANE_SHAPE_BOX;
    field.at("size").read_numbers(obstacle.size);
  } else if (type == "capsule" && has_ends(field)) {
    allow_also(field, shared, {"from", "to", "radius", "center", "height", "rotation"});
    obstacle.shape = CRANE_SHAPE_CAPSULE;
    obstacle.radius = field.at("radius").number();
    read_ends(field, obstacle);
  } else if (type == "cylinder" || type == "capsule") {
    allow_also(field, shared, {"center", "radius", "height", "rotation"});
    obstacle.shape = type == "capsule" ? CRANE_SHAPE_CAPSULE : CRANE_SHAPE_CYLINDER;
    obstacle.radius = field.at("radius").number();
    obstacle.height = field.at("height").number();
  } else if (type == "sphere") {
    allow_also(field, shared, {"center", "radius"});
    obstacle.shape = CRANE_SHAPE_SPHERE;
    obstacle.radius = field.at("radius").number();
  } else if (type == "plane") {
    allow_also(field, shared, {"center", "normal"});
    obstacle.shape = CRANE_SHAPE_PLANE;
    if (const auto normal = field.find("normal")) read_normal(*normal, obstacle.rotation);
  } else if (type == "hull") {
    allow_also(field, shared,
               {"center", "yaw_deg", "rotation", "radius", "file", "scale", "up", "vertices"});
    obstacle.shape = CRANE_SHAPE_HULL;
    read_vertices(field, obstacle);
  } else if (type == "mesh") {
    allow_also(field, shared,
               {"center", "yaw_deg", "rotation", "radius", "file", "scale", "up", "vertices",
                "triangles"});
    obstacle.shape = CRANE_SHAPE_MESH;
    read_vertices(field, obstacle);
  } else if (type == "height_field") {
    allow_also(field, shared, {"center", "yaw_deg", "rotation", "radius", "spacing", "heights"});
    obstacle.shape = CRANE_SHAPE_HEIGHT_FIELD;
    keep(read_heights(field, obstacle)).attach_to(obstacle);
  } else {
    allow_also(field, shared, {"center", "yaw_deg", "rotation", "radius", "spacing", "layers"});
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
  if (from_file) {
    scene_->arrays.emplace_back(meshes_.read(field, obstacle))->attach_to(obstacle);
  } else {
    keep(read_listed(field, obstacle)).attach_to(obstacle);
  }
}

const ObstacleArrays &ObstacleFields::keep(ObstacleArrays arrays) {
  return *scene_->arrays.emplace_back(std::make_shared<ObstacleArrays>(std::move(arrays)));
}

}  // namespace crane_demos
