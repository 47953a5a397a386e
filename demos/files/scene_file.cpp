#include "files/scene_file.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "crane_planner.hpp"
#include "files/drives.hpp"
#include "files/json_field.hpp"

namespace crane_demos {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kRadiansPerDegree = std::numbers::pi / 180;

void read_optional(const JsonField &object, std::string_view key, std::span<double> numbers) {
  if (const auto field = object.find(key)) field->read_numbers(numbers);
}

void read_rotation(const JsonField &obstacle, std::span<double, 4> rotation) {
  // Wide enough for a quaternion typed to two places, such as 0.71, 0, 0, 0.71.
  constexpr double kLengthTolerance = 0.02;
  const auto yaw = obstacle.find("yaw_deg");
  const auto quaternion = obstacle.find("rotation");
  if (yaw && quaternion) quaternion->fail("cannot be given together with yaw_deg");
  if (yaw) {
    const double half_angle = yaw->number() * kRadiansPerDegree / 2;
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

crane_obstacle read_obstacle(const JsonField &field) {
  // First every shape's keys, so that a misspelt "type" is named as such.
  field.allow_keys({"type", "name", "center", "size", "yaw_deg", "rotation", "radius", "height"});
  auto obstacle = crane::make<crane_obstacle>();
  const std::string_view type = field.at("type").one_of({"box", "cylinder", "sphere"});
  if (type == "box") {
    field.allow_keys({"type", "name", "center", "size", "yaw_deg", "rotation"});
    obstacle.shape = CRANE_SHAPE_BOX;
    field.at("size").read_numbers(obstacle.size);
  } else if (type == "cylinder") {
    field.allow_keys({"type", "name", "center", "radius", "height", "rotation"});
    obstacle.shape = CRANE_SHAPE_CYLINDER;
    obstacle.radius = field.at("radius").number();
    obstacle.height = field.at("height").number();
  } else {
    field.allow_keys({"type", "name", "center", "radius"});
    obstacle.shape = CRANE_SHAPE_SPHERE;
    obstacle.radius = field.at("radius").number();
  }
  field.at("center").read_numbers(obstacle.center);
  read_rotation(field, obstacle.rotation);
  return obstacle;
}

std::vector<crane_obstacle> read_obstacles(const std::optional<JsonField> &list, Scene &scene) {
  std::vector<crane_obstacle> obstacles;
  if (!list) return obstacles;
  for (const JsonField &field : list->items(kMaxObstacles)) {
    if (scene.obstacle_sources.size() == kMaxObstacles) {
      field.fail(fmt::format("passes the limit of {} obstacles in a scene", kMaxObstacles));
    }
    obstacles.push_back(read_obstacle(field));
    scene.obstacle_sources.push_back({field.path(), field.text_or_empty("name"), field.line()});
  }
  return obstacles;
}

crane_state read_state(const JsonField &field) {
  field.allow_keys({"position", "velocity", "acceleration", "jerk"});
  auto state = crane::make<crane_state>();
  field.at("position").read_numbers(state.position);
  read_optional(field, "velocity", state.velocity);
  read_optional(field, "acceleration", state.acceleration);
  read_optional(field, "jerk", state.jerk);
  return state;
}

double read_takeover_time(const JsonField &field) {
  if (field.is_word("end")) return kInfinity;
  const double time = field.number();
  if (time < 0) field.fail(fmt::format("must be seconds from 0, or \"end\", not {}", time));
  return time;
}

Replan read_replan(const JsonField &field, Scene &scene) {
  field.allow_keys({"start", "target", "at", "stop", "add_obstacles"});
  Replan replan;
  replan.line = field.line();
  if (const auto start = field.find("start")) replan.start = read_state(*start);
  if (const auto target = field.find("target")) replan.target = read_state(*target);
  if (const auto at = field.find("at")) replan.at = read_takeover_time(*at);
  if (const auto stop = field.find("stop")) replan.stop = stop->boolean();
  if (replan.start && replan.at) field.fail(R"(can begin from "start" or from "at", not both)");
  if (replan.target && replan.stop) field.fail(R"(can have a "target" or "stop", not both)");
  replan.add_obstacles = read_obstacles(field.find("add_obstacles"), scene);
  return replan;
}

// Refuses other keys, and notes the lines of these for the library's messages.
void expect_keys(const JsonField &object, JsonField::Words keys, Scene &scene) {
  object.allow_keys(keys);
  for (const std::string_view key : keys) {
    if (const auto field = object.find(key)) scene.lines[field->path()] = field->line();
  }
}

void read_drive(const JsonField &field, const DriveFields &drive, Scene &scene) {
  crane_config &config = scene.config;
  if (drive.index == CRANE_HOIST) {
    expect_keys(field, {"mass", "range", "max_speed", "max_acceleration", "max_force", "min_force"},
                scene);
    config.hoist_min_force = field.number_or("min_force", field.find("max_force") ? 0 : -kInfinity);
  } else {
    expect_keys(field, {"mass", "range", "max_speed", "max_acceleration", "max_force"}, scene);
  }
  config.*drive.mass = field.at("mass").number();
  field.at("range").read_numbers(config.*drive.range);
  config.*drive.max_speed = field.at("max_speed").number();
  config.*drive.max_acceleration = field.number_or("max_acceleration", kInfinity);
  config.*drive.max_force = field.number_or("max_force", kInfinity);
}

void read_crane(const JsonField &field, Scene &scene) {
  expect_keys(field,
              {"rail_height", "gravity", "max_sway_deg", "payload", "bridge", "trolley", "hoist"},
              scene);
  crane_config &config = scene.config;
  config.rail_height = field.at("rail_height").number();
  config.gravity = field.number_or("gravity", config.gravity);

  // Checked here, as the library would answer in radians.
  const JsonField sway = field.at("max_sway_deg");
  if (sway.number() <= 0 || sway.number() >= 90) {
    sway.fail(fmt::format("must be above 0 and below 90, not {}", sway.number()));
  }
  config.max_sway = sway.number() * kRadiansPerDegree;

  const JsonField payload = field.at("payload");
  expect_keys(payload, {"mass", "size", "radius"}, scene);
  config.payload_mass = payload.at("mass").number();
  read_optional(payload, "size", config.payload_size);
  config.payload_radius = payload.number_or("radius", 0);

  for (const DriveFields &drive : kDrives) read_drive(field.at(drive.name), drive, scene);
}

}  // namespace

Scene parse_scene(std::string bytes, const std::string &name) {
  const JsonNode document = parse_json(std::move(bytes), name);
  const JsonField root(document, name);
  check_format(root, kSceneFormat);
  if (root.find("plans")) root.fail("is a plan, not a scene");

  Scene scene;
  expect_keys(root,
              {"format", "description", "crane", "clearance", "snap_weight", "obstacles", "start",
               "target", "replans", "$schema"},
              scene);
  scene.file = name;
  scene.description = root.text_or_empty("description");
  scene.config = crane::make<crane_config>();
  read_crane(root.at("crane"), scene);
  scene.config.clearance = root.number_or("clearance", scene.config.clearance);
  scene.config.snap_weight = root.number_or("snap_weight", scene.config.snap_weight);
  scene.obstacles = read_obstacles(root.find("obstacles"), scene);
  scene.start = read_state(root.at("start"));
  scene.target = read_state(root.at("target"));
  if (const auto replans = root.find("replans")) {
    for (const JsonField &replan : replans->items(kMaxReplans)) {
      scene.replans.push_back(read_replan(replan, scene));
    }
  }
  return scene;
}

Scene read_scene(const std::string &path) {
  return parse_scene(read_file(path, kMaxJsonBytes), path);
}

}  // namespace crane_demos
