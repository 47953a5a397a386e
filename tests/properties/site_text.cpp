#include "site_text.hpp"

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

std::string crane_text(const crane_config &c) {
  Members hoist = drive(c.hoist_mass, c.hoist_range, c.hoist_max_speed, c.hoist_max_acceleration,
                        c.hoist_max_force);
  hoist.push_back(member("min_force", c.hoist_min_force));
  const Members payload = {member("mass", c.payload_mass), member("size", list(c.payload_size)),
                           member("radius", c.payload_radius), member("damping", c.payload_damping),
                           member("wind_force", list(c.wind_force))};
  const Members bridge = drive(c.bridge_mass, c.bridge_range, c.bridge_max_speed,
                               c.bridge_max_acceleration, c.bridge_max_force);
  const Members trolley = drive(c.trolley_mass, c.trolley_range, c.trolley_max_speed,
                                c.trolley_max_acceleration, c.trolley_max_force);
  return object(
      {member("rail_height", c.rail_height), member("gravity", c.gravity),
       member("max_sway_deg", c.max_sway * 180 / std::numbers::pi),
       "\n  " + member("payload", object(payload)), "\n  " + member("bridge", object(bridge)),
       "\n  " + member("trolley", object(trolley)), "\n  " + member("hoist", object(hoist))});
}

template <typename Number>
std::string triples(const Number *numbers, std::size_t count) {
  Members items;
  for (std::size_t i = 0; i < count; ++i) {
    items.push_back(fmt::format("[{}]", fmt::join(std::span(numbers + 3 * i, 3), ", ")));
  }
  return lines(items);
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
  for (const crane_obstacle &obstacle : obstacles) {
    const std::string center = member("center", list(obstacle.center));
    const std::string radius = member("radius", obstacle.radius);
    if (obstacle.shape == CRANE_SHAPE_SPHERE) {
      items.push_back(object({R"("type": "sphere")", center, radius}));
    } else if (obstacle.shape == CRANE_SHAPE_CYLINDER) {
      items.push_back(
          object({R"("type": "cylinder")", center, radius, member("height", obstacle.height)}));
    } else if (obstacle.shape == CRANE_SHAPE_MESH) {
      items.push_back(
          object({R"("type": "mesh")", center,
                  member("vertices", triples(obstacle.vertices, obstacle.vertex_count)),
                  member("triangles", triples(obstacle.triangles, obstacle.triangle_count))}));
    } else {
      const double half_yaw = std::atan2(obstacle.rotation[2], obstacle.rotation[3]);
      items.push_back(object({R"("type": "box")", center, member("size", list(obstacle.size)),
                              member("yaw_deg", half_yaw * 360 / std::numbers::pi)}));
    }
  }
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
