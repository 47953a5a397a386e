#include "site_text.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace crane_properties {
namespace {

Members drive(double mass, std::span<const double> range, double speed, double acceleration,
              double force) {
  Members members = {member("mass", mass), member("range", list(range)),
                     member("max_speed", speed)};
  if (std::isfinite(acceleration)) members.push_back(member("max_acceleration", acceleration));
  if (std::isfinite(force)) members.push_back(member("max_force", force));
  return members;
}

// The text must need no escapes.
std::string quoted(const char *text) { return fmt::format("\"{}\"", text); }

double degrees(double angle) { return angle * 180 / std::numbers::pi; }

// A slew or a luff.
Members turning(std::span<const double> range, double speed, double acceleration) {
  Members members = {member("max_speed_deg", degrees(speed))};
  if (range[0] != 0 || range[1] != 0) {
    members.push_back(member("range_deg", list({{degrees(range[0]), degrees(range[1])}})));
  }
  if (std::isnormal(acceleration)) {
    members.push_back(member("max_acceleration_deg", degrees(acceleration)));
  }
  return members;
}

template <typename Number>
std::string rows(const Number *numbers, std::size_t count, std::size_t width = 3) {
  Members items;
  for (std::size_t i = 0; i < count; ++i) {
    items.push_back(fmt::format("[{}]", fmt::join(std::span(numbers + width * i, width), ", ")));
  }
  return lines(items);
}

Members shape_members(const crane_obstacle &shape) {
  constexpr std::array kTypes = {"", "box", "cylinder", "sphere", "capsule", "", "hull", "mesh"};
  Members members = {member("type", quoted(kTypes.at(shape.shape))),
                     member("center", list(shape.center))};
  if (shape.rotation[3] != 1) members.push_back(member("rotation", list(shape.rotation)));
  if (shape.shape == CRANE_SHAPE_BOX) members.push_back(member("size", list(shape.size)));
  if (shape.radius > 0) members.push_back(member("radius", shape.radius));
  if (shape.height > 0) members.push_back(member("height", shape.height));
  if (shape.vertex_count > 0) {
    members.push_back(member("vertices", rows(shape.vertices, shape.vertex_count)));
  }
  if (shape.triangle_count > 0) {
    members.push_back(member("triangles", rows(shape.triangles, shape.triangle_count)));
  }
  return members;
}

std::string parts_text(const crane_config &crane) {
  constexpr std::array kMembers = {"base", "bridge", "trolley", "slew", "boom"};
  Members items;
  for (const crane_part &part : std::span(crane.parts, crane.part_count)) {
    Members members = shape_members(*part.shape);
    const std::string name = fmt::format("{} {}", part.name, items.size() + 1);
    members.insert(members.begin(), {member("name", quoted(name.c_str())),
                                     member("on", quoted(kMembers.at(part.on)))});
    items.push_back(object(members));
  }
  return lines(items);
}

std::string crane_text(const crane_config &c) {
  constexpr std::array kTypes = {"gantry", "tower", "boom"};
  Members members = {member("gravity", c.gravity), member("max_sway_deg", degrees(c.max_sway))};
  const auto add = [&](const char *key, const Members &value) {
    members.push_back("\n  " + member(key, object(value)));
  };
  Members payload = {member("mass", c.payload_mass), member("size", list(c.payload_size)),
                     member("radius", c.payload_radius), member("damping", c.payload_damping),
                     member("wind_force", list(c.wind_force))};
  if (c.payload_yaw != 0) payload.push_back(member("yaw_deg", degrees(c.payload_yaw)));
  add("payload", payload);
  if (c.type == CRANE_TYPE_GANTRY) {
    add("bridge", drive(c.bridge_mass, c.bridge_range, c.bridge_max_speed,
                        c.bridge_max_acceleration, c.bridge_max_force));
  } else {
    members.insert(members.begin(), member("type", quoted(kTypes.at(c.type))));
    Members slew = turning(c.slew_range, c.slew_max_speed, c.slew_max_acceleration);
    if (c.slew_inertia > 0) slew.push_back(member("inertia", c.slew_inertia));
    if (std::isnormal(c.slew_max_torque)) slew.push_back(member("max_torque", c.slew_max_torque));
    add("slew", slew);
  }
  if (c.type == CRANE_TYPE_BOOM) {
    add("boom", {member("length", c.boom_length), member("foot", list(c.boom_foot))});
    add("luff", turning(c.luff_range, c.luff_max_speed, c.luff_max_acceleration));
  } else {
    members.push_back(member("rail_height", c.rail_height));
    add("trolley", drive(c.trolley_mass, c.trolley_range, c.trolley_max_speed,
                         c.trolley_max_acceleration, c.trolley_max_force));
  }
  Members hoist = drive(c.hoist_mass, c.hoist_range, c.hoist_max_speed, c.hoist_max_acceleration,
                        c.hoist_max_force);
  hoist.push_back(member("min_force", c.hoist_min_force));
  add("hoist", hoist);
  if (c.load_chart_rows > 0) {
    members.push_back(member("load_chart", rows(c.load_chart, c.load_chart_rows, 2)));
  }
  if (c.part_count > 0) members.push_back(member("parts", parts_text(c)));
  return object(members);
}

}  // namespace

std::string list(std::span<const double> numbers) {
  return fmt::format("[{}]", fmt::join(numbers, ", "));
}

std::string object(const Members &members) {
  return fmt::format("{{{}}}", fmt::join(members, ", "));
}

std::string lines(const Members &items) {
  return fmt::format("[\n  {}]", fmt::join(items, ",\n  "));
}

std::string document(const Members &members) {
  return fmt::format("{{{}}}\n", fmt::join(members, ",\n "));
}

std::string obstacles_text(const std::vector<crane_obstacle> &obstacles) {
  Members items;
  for (const crane_obstacle &obstacle : obstacles) items.push_back(object(shape_members(obstacle)));
  return lines(items);
}

Members site_members(const crane_config &crane, const std::vector<crane_obstacle> &obstacles) {
  return {member("format", 1),
          member("crane", crane_text(crane)),
          member("clearance", crane.clearance),
          member("reserve", crane.reserve),
          crane.quickest != 0 ? member("quickest", true) : member("snap_weight", crane.snap_weight),
          member("obstacles", obstacles_text(obstacles))};
}

}  // namespace crane_properties
