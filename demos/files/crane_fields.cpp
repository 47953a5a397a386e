#include "files/crane_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <tuple>
#include <utility>

#include "files/drives.hpp"

namespace crane_demos {
namespace {

using Words = JsonField::Words;

// In the order of CRANE_TYPE_* and CRANE_ON_*.
Words type_names() { return {"gantry", "tower", "boom"}; }
Words member_names() { return {"base", "bridge", "trolley", "slew", "boom"}; }

uint32_t read_choice(const JsonField &field, const Words &choices) {
  return static_cast<uint32_t>(std::ranges::find(choices, field.one_of(choices)) - choices.begin());
}

// What sets the types apart.
struct TypeWords {
  Words keys;
  Words members;
};

TypeWords words_of(uint32_t type) {
  if (type == CRANE_TYPE_TOWER) {
    return {{"rail_height", "slew", "trolley", "load_chart"}, {"base", "slew", "trolley"}};
  }
  if (type == CRANE_TYPE_BOOM) {
    return {{"boom", "slew", "luff", "load_chart"}, {"base", "slew", "boom"}};
  }
  return {{"rail_height", "bridge", "trolley"}, {"base", "bridge", "trolley"}};
}

void refuse_key(const JsonField &object, std::string_view key, uint32_t type) {
  const auto stray = object.find(key);
  if (!stray) return;
  stray->fail(fmt::format(R"(does not apply to a crane of the "type" "{}"{})",
                          type_names().at(type), type == CRANE_TYPE_GANTRY ? ", the default" : ""));
}

// Checked here, since the library would answer in radians, or take 0 for no limit.
double read_degrees(const JsonField &field, double least, double most) {
  const double degrees = field.number();
  if (degrees < least || degrees > most) {
    field.fail(fmt::format("must be from {:g} to {:g}, not {}", least, most, degrees));
  }
  return degrees * kRadiansPerDegree;
}

double read_angle(const JsonField &field) {
  constexpr double kHundredTurns = 36'000;
  return read_degrees(field, -kHundredTurns, kHundredTurns);
}

double read_turning_rate(const JsonField &field) { return read_degrees(field, 1e-6, 1e6); }

void read_linear_drive(const JsonField &crane, const DriveFields &drive, Scene &scene) {
  const JsonField field = crane.at(drive.name);
  crane_config &config = scene.config;
  Words keys{"mass", "range", "max_speed", "max_acceleration", "max_force"};
  if (drive.index == CRANE_HOIST) keys.emplace_back("min_force");
  expect_keys(field, keys, scene);
  if (drive.index == CRANE_HOIST) {
    config.hoist_min_force = field.number_or("min_force", field.find("max_force") ? 0 : -INFINITY);
  }
  config.*drive.mass = field.at("mass").number();
  field.at("range").read_numbers(config.*drive.range);
  config.*drive.max_speed = field.at("max_speed").number();
  config.*drive.max_acceleration = field.number_or("max_acceleration", INFINITY);
  config.*drive.max_force = field.number_or("max_force", INFINITY);
}

void read_angles(const JsonField &field, std::span<double, 2> range) {
  field.read_numbers(range);
  std::ranges::transform(field.items(2), range.begin(), read_angle);
}

void read_turning_rates(const JsonField &drive, double &max_speed, double &max_acceleration) {
  max_speed = read_turning_rate(drive.at("max_speed_deg"));
  if (const auto most = drive.find("max_acceleration_deg")) {
    max_acceleration = read_turning_rate(*most);
  }
}

void read_slew(const JsonField &field, Scene &scene) {
  crane_config &config = scene.config;
  expect_keys(field,
              {"range_deg", "max_speed_deg", "max_acceleration_deg", "inertia", "max_torque"},
              scene);
  if (const auto range = field.find("range_deg")) {
    read_angles(*range, config.slew_range);
    // The library would take 0 and 0 for an endless slew.
    if (config.slew_range[0] >= config.slew_range[1]) {
      range->fail("must run from a lower angle to a higher one, such as [170, 190]");
    }
  }
  read_turning_rates(field, config.slew_max_speed, config.slew_max_acceleration);
  if (config.type != CRANE_TYPE_TOWER) {
    for (const char *key : {"inertia", "max_torque"}) refuse_key(field, key, config.type);
  }
  config.slew_inertia = field.number_or("inertia", 0);
  if (const auto most = field.find("max_torque")) {
    // The library would take 0 for no limit.
    if (most->number() <= 0) most->fail(fmt::format("must be above 0, not {}", most->number()));
    config.slew_max_torque = most->number();
  }
}

void read_boom_and_luff(const JsonField &crane, Scene &scene) {
  crane_config &config = scene.config;
  const JsonField boom = crane.at("boom");
  expect_keys(boom, {"length", "foot"}, scene);
  config.boom_length = boom.at("length").number();
  boom.at("foot").read_numbers(config.boom_foot);

  const JsonField luff = crane.at("luff");
  expect_keys(luff, {"range_deg", "max_speed_deg", "max_acceleration_deg"}, scene);
  read_angles(luff.at("range_deg"), config.luff_range);
  read_turning_rates(luff, config.luff_max_speed, config.luff_max_acceleration);
}

void read_payload(const JsonField &field, Scene &scene) {
  crane_config &config = scene.config;
  expect_keys(field, {"mass", "size", "radius", "yaw_deg", "damping", "wind_force"}, scene);
  config.payload_mass = field.at("mass").number();
  field.read_numbers_if_given("size", config.payload_size);
  config.payload_radius = field.number_or("radius", 0);
  if (const auto yaw = field.find("yaw_deg")) config.payload_yaw = read_angle(*yaw);
  config.payload_damping = field.number_or("damping", 0);
  field.read_numbers_if_given("wind_force", config.wind_force);
}

std::vector<double> read_load_chart(const JsonField &field) {
  std::vector<double> chart;
  for (const JsonField &row : field.items(CRANE_MAX_CHART_ROWS)) {
    chart.resize(chart.size() + 2);
    row.read_numbers(std::span(chart).last(2));
  }
  if (chart.empty()) field.fail("needs 1 or more rows of a radius and a mass");
  return chart;
}

void read_parts(const JsonField &list, uint32_t type, ObstacleFields &shapes, CraneArrays &arrays) {
  for (const JsonField &field : list.items(CRANE_MAX_PARTS)) {
    arrays.part_shapes.push_back(shapes.read_part(field));
    arrays.part_sources.push_back({field.path(), field.text_or_empty("name"), field.line()});
    if (arrays.part_sources.back().name.size() > CRANE_MAX_PART_NAME) {
      field.at("name").fail(
          fmt::format("is longer than the limit of {} bytes", int{CRANE_MAX_PART_NAME}));
    }
    const JsonField on = field.at("on");
    std::ignore = on.one_of(words_of(type).members);
    arrays.parts.push_back({sizeof(crane_part), read_choice(on, member_names()), nullptr, nullptr});
  }
  for (std::size_t i = 0; i < arrays.parts.size(); ++i) {
    const std::string &name = arrays.part_sources[i].name;
    arrays.parts[i].name = name.empty() ? nullptr : name.c_str();
    arrays.parts[i].shape = &arrays.part_shapes[i];
  }
}

void read_arrays(const JsonField &crane, ObstacleFields &shapes, Scene &scene) {
  crane_config &config = scene.config;
  auto arrays = std::make_shared<CraneArrays>();
  if (const auto chart = crane.find("load_chart")) {
    arrays->load_chart = read_load_chart(*chart);
    config.load_chart = arrays->load_chart.data();
    config.load_chart_rows = static_cast<uint32_t>(arrays->load_chart.size() / 2);
  }
  if (const auto parts = crane.find("parts")) {
    read_parts(*parts, config.type, shapes, *arrays);
    config.parts = arrays->parts.data();
    config.part_count = static_cast<uint32_t>(arrays->parts.size());
    config.part_stride = sizeof(crane_part);
  }
  scene.crane_arrays = std::move(arrays);
}

void read_type(const JsonField &crane, Scene &scene) {
  const Words of_some = {"rail_height", "bridge", "trolley", "slew", "boom", "luff", "load_chart"};
  Words keys = {"type", "gravity", "max_sway_deg", "payload", "hoist", "parts"};
  keys.insert(keys.end(), of_some.begin(), of_some.end());
  expect_keys(crane, keys, scene);
  if (const auto type = crane.find("type")) scene.config.type = read_choice(*type, type_names());
  const Words own = words_of(scene.config.type).keys;
  for (const std::string_view key : of_some) {
    if (std::ranges::count(own, key) == 0) refuse_key(crane, key, scene.config.type);
  }
}

}  // namespace

void expect_keys(const JsonField &object, const Words &keys, Scene &scene) {
  object.allow_keys(keys);
  for (const std::string_view key : keys) {
    if (const auto field = object.find(key)) scene.lines[field->path()] = field->line();
  }
}

void read_crane(const JsonField &field, ObstacleFields &shapes, Scene &scene) {
  read_type(field, scene);
  crane_config &config = scene.config;
  if (config.type != CRANE_TYPE_BOOM) config.rail_height = field.at("rail_height").number();
  config.gravity = field.number_or("gravity", config.gravity);

  // Checked here, as the library would answer in radians.
  const JsonField sway = field.at("max_sway_deg");
  if (sway.number() <= 0 || sway.number() >= 90) {
    sway.fail(fmt::format("must be above 0 and below 90, not {}", sway.number()));
  }
  config.max_sway = sway.number() * kRadiansPerDegree;
  read_payload(field.at("payload"), scene);

  if (slews(config)) {
    read_slew(field.at("slew"), scene);
  } else {
    read_linear_drive(field, kDrives[CRANE_BRIDGE], scene);
  }
  if (config.type == CRANE_TYPE_BOOM) {
    read_boom_and_luff(field, scene);
  } else {
    read_linear_drive(field, kDrives[CRANE_TROLLEY], scene);
  }
  read_linear_drive(field, kDrives[CRANE_HOIST], scene);
  read_arrays(field, shapes, scene);
}

}  // namespace crane_demos
