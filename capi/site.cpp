#include "site.hpp"

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <string>

#include "field_checks.hpp"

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

// The wind must leave some sway and force to move with. `subject` names what the host just gave.
void check_wind(const CraneSpec &crane, const std::string &subject) {
  const auto refusal = [&](const auto &...why) {
    return Refusal(Cause::kArgument, subject, " leaves no move: ", why...);
  };
  const char *beside_reserve = crane.reserve > 0 ? " beside the reserve" : "";
  const Vec3 pull = crane.rest_pull();
  const Vec3 &wind = crane.air.wind_force;
  if (pull.z() <= kLeastLift * crane.gravity) {
    throw refusal("the wind lifts with ", wind.z(),
                  " N, which would slacken the rope of a load that weighs ",
                  crane.payload.mass * crane.gravity, " N");
  }
  // Nearer than this to a limit, what is left of it is mostly rounding.
  constexpr double kMostShare = 1 - 1e-6;
  const double lean = lean_of(pull).cwiseAbs().maxCoeff();
  if (lean >= kMostShare * crane.max_slope) {
    throw refusal("the wind leans the resting load by ", std::atan(lean), " rad, but max_sway is ",
                  std::atan(crane.max_slope));
  }
  const CraneSpec usable = crane.derated();
  for (int axis = 0; axis < 2; ++axis) {
    const double most = usable.drives[axis].max_force;
    if (std::abs(wind[axis]) < kMostShare * most) continue;
    throw refusal("the wind pulls on the ", crane.drive_name(axis), " with ", std::abs(wind[axis]),
                  " N, but ", crane.drive_name(axis), "_max_force allows for ", most, " N",
                  beside_reserve);
  }
  const Drive &hoist = usable.drives[kHoist];
  const double tension = crane.payload.mass * pull.norm();
  const bool is_heavy = tension >= kMostShare * hoist.max_force;
  if (is_heavy || kMostShare * tension <= hoist.min_force) {
    throw refusal("weight and wind pull on the hoist with ", tension, " N, but ",
                  is_heavy ? "hoist_max_force allows for " : "hoist_min_force asks for ",
                  is_heavy ? hoist.max_force : hoist.min_force, " N", beside_reserve);
  }
}

}  // namespace

Air air_of(const Site &site, double damping, const double *wind_force, const char *damping_name) {
  // 1/s. The load would stop within a millisecond, and no engine's step resolves that.
  constexpr double kMostDamping = 1e3;
  CraneSpec crane = site.crane;
  crane.air = {within(damping, 0, kMostDamping, damping_name), Vec3::Zero()};
  if (wind_force == nullptr || Vec3(wind_force) == Vec3::Zero()) return crane.air;
  crane.air.wind_force = site.frame.force_in(each(bounded, wind_force, "wind_force"));
  check_wind(crane,
             text_of("wind_force [", wind_force[0], ", ", wind_force[1], ", ", wind_force[2], "]"));
  return crane.air;
}

Payload payload_of(const CraneSpec &crane, double mass, const double *size, double radius,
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
  if (crane.air.wind_force != Vec3::Zero()) {
    CraneSpec loaded = crane;
    loaded.payload = payload;
    check_wind(loaded, text_of(name, "mass of ", mass, " kg with this wind_force"));
  }
  return payload;
}

Site site_of(const crane_config &config) {
  if (config.struct_size <= offsetof(crane_config, hoist_max_speed)) {
    throw Refusal(Cause::kArgument, "config.struct_size is ", config.struct_size,
                  ", which leaves out fields that must be set; set it to the struct's sizeof");
  }
  Site site;
  CraneSpec &crane = site.crane;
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
  site.frame = Frame(config, shift);
  constexpr double kMostReserve = 0.9;
  crane.reserve = within(config.reserve, 0, kMostReserve, "reserve");
  crane.air = air_of(site, config.payload_damping, config.wind_force, "payload_damping");
  site.machine = make_machine(crane);
  return site;
}

}  // namespace crane_abi
