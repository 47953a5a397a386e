#include "files/scene_file.hpp"

#include <fmt/format.h>

#include <array>
#include <limits>
#include <tuple>
#include <utility>

#include "crane_planner.hpp"
#include "files/crane_fields.hpp"
#include "files/json_field.hpp"
#include "files/obstacle_fields.hpp"

namespace crane_demos {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

std::vector<crane_obstacle> read_obstacles(const std::optional<JsonField> &list,
                                           ObstacleFields &fields, Scene &scene) {
  std::vector<crane_obstacle> obstacles;
  if (!list) return obstacles;
  for (const JsonField &field : list->items(kMaxObstacles)) {
    if (scene.obstacle_sources.size() == kMaxObstacles) {
      field.fail(fmt::format("passes the limit of {} obstacles in a scene", kMaxObstacles));
    }
    obstacles.push_back(fields.read(field));
    scene.obstacle_sources.push_back({field.path(), field.text_or_empty("name"), field.line()});
  }
  return obstacles;
}

crane_state read_state(const JsonField &field) {
  field.allow_keys({"position", "velocity", "acceleration", "jerk"});
  auto state = crane::make<crane_state>();
  field.at("position").read_numbers(state.position);
  field.read_numbers_if_given("velocity", state.velocity);
  field.read_numbers_if_given("acceleration", state.acceleration);
  field.read_numbers_if_given("jerk", state.jerk);
  return state;
}

double read_takeover_time(const JsonField &field) {
  if (field.is_word("end")) return kInfinity;
  const double time = field.number();
  if (time < 0) field.fail(fmt::format("must be seconds from 0, or \"end\", not {}", time));
  return time;
}

double read_length(const JsonField &object, std::string_view key) {
  const double length = object.number_or(key, 0);
  if (length < 0) object.at(key).fail(fmt::format("must be 0 or more, not {}", length));
  return length;
}

// Checked here, so that a bad rule of a late request is found before any time is spent.
Rules read_rules(const JsonField &request) {
  Rules rules;
  rules.lift = read_length(request, "lift");
  rules.set_down = read_length(request, "set_down");
  if (const auto height = request.find("travel_height")) rules.travel_height = height->number();
  rules.speed_scale = request.number_or("speed_scale", 1);
  if (rules.speed_scale <= 0 || rules.speed_scale > 1) {
    request.at("speed_scale")
        .fail(fmt::format("must be above 0 and at most 1, not {}", rules.speed_scale));
  }
  if (const auto via = request.find("via")) {
    for (const JsonField &ball : via->items(CRANE_MAX_VIA_POINTS)) {
      ball.allow_keys({"position", "radius"});
      std::array<double, 3> position{};
      ball.at("position").read_numbers(position);
      rules.via.insert(rules.via.end(), position.begin(), position.end());
      rules.via.push_back(read_length(ball, "radius"));
    }
  }
  return rules;
}

Replan read_replan(const JsonField &field, ObstacleFields &fields, Scene &scene) {
  field.allow_keys({"start", "target", "at", "stop", "add_obstacles", "lift", "set_down",
                    "travel_height", "via", "speed_scale"});
  Replan replan;
  replan.key = field.path();
  replan.line = field.line();
  if (const auto start = field.find("start")) replan.start = read_state(*start);
  if (const auto target = field.find("target")) replan.target = read_state(*target);
  if (const auto at = field.find("at")) replan.at = read_takeover_time(*at);
  if (const auto stop = field.find("stop")) replan.stop = stop->boolean();
  if (replan.start && replan.at) field.fail(R"(can begin from "start" or from "at", not both)");
  if (replan.target && replan.stop) field.fail(R"(can have a "target" or "stop", not both)");
  replan.rules = read_rules(field);
  if (replan.stop && !replan.rules.empty()) {
    field.fail(
        R"(is a "stop", so it can have no lift, set_down, travel_height, via or speed_scale)");
  }
  replan.add_obstacles = read_obstacles(field.find("add_obstacles"), fields, scene);
  return replan;
}

}  // namespace

Scene parse_scene(std::string bytes, const std::string &name) {
  const JsonNode document = parse_json(std::move(bytes), name);
  const JsonField root(document, name);
  check_format(root, kSceneFormat);
  if (root.find("plans")) root.fail("is a plan, not a scene");

  Scene scene;
  expect_keys(root,
              {"format", "description", "crane", "clearance", "position_tolerance", "snap_weight",
               "quickest", "reserve", "obstacles", "start", "target", "lift", "set_down",
               "travel_height", "via", "speed_scale", "replans", "$schema"},
              scene);
  std::ignore = root.text_or_empty("$schema");  // For editors; only its type is checked.
  scene.file = name;
  scene.description = root.text_or_empty("description");
  scene.config = crane::make<crane_config>();
  ObstacleFields fields(scene);
  read_crane(root.at("crane"), fields, scene);
  scene.config.clearance = root.number_or("clearance", scene.config.clearance);
  scene.config.position_tolerance =
      root.number_or("position_tolerance", scene.config.position_tolerance);
  scene.config.snap_weight = root.number_or("snap_weight", scene.config.snap_weight);
  if (const auto quickest = root.find("quickest"); quickest && quickest->boolean()) {
    if (root.find("snap_weight")) quickest->fail("cannot be given together with snap_weight");
    scene.config.quickest = 1;
  }
  scene.config.reserve = root.number_or("reserve", 0);
  scene.obstacles = read_obstacles(root.find("obstacles"), fields, scene);
  scene.start = read_state(root.at("start"));
  scene.target = read_state(root.at("target"));
  scene.rules = read_rules(root);
  if (const auto replans = root.find("replans")) {
    for (const JsonField &replan : replans->items(kMaxReplans)) {
      scene.replans.push_back(read_replan(replan, fields, scene));
    }
  }
  return scene;
}

Scene read_scene(const std::string &path) {
  return parse_scene(read_file(path, kMaxJsonBytes), path);
}

}  // namespace crane_demos
