#include "site.hpp"

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <string>

#include "field_checks.hpp"
#include "machine/gantry/gantry.hpp"

namespace crane_abi {

using namespace crane_core;

namespace {

Drive drive_of(const std::string &name, double mass, const double *range, double max_speed,
               double max_acceleration, double max_force) {
  Drive drive;
  drive.mass = not_negative(mass, name + "_mass");
  drive.lowest = bounded(range[0], name + "_range[0]");
  drive.highest = bounded(range[1], name + "_range[1]");
  if (drive.lowest > drive.highest) {
    throw Refusal(Cause::kArgument, name, "_range is [", range[0], ", ", range[1],
                  "]; the lower end must come first");
  }
  drive.max_speed = positive(max_speed, name + "_max_speed");
  drive.max_acceleration = positive_or_infinite(max_acceleration, name + "_max_acceleration");
  drive.max_force = positive_or_infinite(max_force, name + "_max_force");
  drive.min_force = -drive.max_force;
  return drive;
}

}  // namespace

Payload payload_of(const GantrySpec &crane, double mass, const double *size, double radius,
                   const char *prefix) {
  const std::string name = prefix;
  Payload payload;
  payload.mass = positive(mass, name + "mass");
  if (size != nullptr) payload.half_size = each(not_negative, size, name + "size") / 2;
  payload.radius = not_negative(radius, name + "radius");

  const Drive &hoist = crane.drives[kHoist];
  const double weight = mass * crane.gravity;
  if (weight >= hoist.max_force) {
    throw Refusal(Cause::kArgument, name, "mass is ", mass, " kg, which weighs ", weight,
                  " N; the hoist cannot lift that with a hoist_max_force of ", hoist.max_force,
                  " N");
  }
  if (weight <= hoist.min_force) {
    throw Refusal(Cause::kArgument, name, "mass is ", mass, " kg, which weighs ", weight,
                  " N; the hoist cannot lower that with a hoist_min_force of ", hoist.min_force,
                  " N");
  }
  return payload;
}

Site site_of(const crane_config &config) {
  if (config.struct_size <= offsetof(crane_config, hoist_max_speed)) {
    throw Refusal(Cause::kArgument, "config.struct_size is ", config.struct_size,
                  ", which leaves out fields that must be set; set it to the struct's sizeof");
  }
  Site site;
  GantrySpec &crane = site.crane;
  crane.rail_height = bounded(config.rail_height, "rail_height");
  crane.gravity = positive(config.gravity, "gravity");
  if (!(positive(config.max_sway, "max_sway") < std::numbers::pi / 2)) {
    throw Refusal(Cause::kArgument, "max_sway is ", config.max_sway,
                  " rad; it must be below pi/2 (90 degrees)");
  }
  crane.max_slope = std::tan(config.max_sway);
  crane.drives = {
      drive_of("bridge", config.bridge_mass, config.bridge_range, config.bridge_max_speed,
               config.bridge_max_acceleration, config.bridge_max_force),
      drive_of("trolley", config.trolley_mass, config.trolley_range, config.trolley_max_speed,
               config.trolley_max_acceleration, config.trolley_max_force),
      drive_of("hoist", config.hoist_mass, config.hoist_range, config.hoist_max_speed,
               config.hoist_max_acceleration, config.hoist_max_force)};
  positive(config.bridge_mass, "bridge_mass");
  positive(config.trolley_mass, "trolley_mass");
  positive(config.hoist_range[0], "hoist_range[0]");
  if (config.hoist_min_force != -kInfinity) bounded(config.hoist_min_force, "hoist_min_force");
  crane.drives[kHoist].min_force = config.hoist_min_force;
  crane.payload = payload_of(crane, config.payload_mass, config.payload_size, config.payload_radius,
                             "payload_");

  Vec3 shift = Vec3::Zero();
  for (int axis = 0; axis < 2; ++axis) {
    Drive &drive = crane.drives[axis];
    shift[axis] = std::clamp(0.0, drive.lowest, drive.highest);
    drive.lowest -= shift[axis];
    drive.highest -= shift[axis];
  }
  site.machine = std::make_shared<Gantry>(crane);
  site.frame = Frame(config, shift);
  return site;
}

}  // namespace crane_abi
