#include "site.hpp"

#include <algorithm>
#include <cstddef>
#include <string>

#include "crane_reader.hpp"
#include "field_checks.hpp"
#include "load_checks.hpp"
#include "part_reader.hpp"

namespace crane_abi {

using namespace crane_core;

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
  CraneSpec loaded = crane;
  Payload &payload = loaded.payload;
  payload.mass = positive(mass, name + "mass");
  payload.half_size = Vec3::Zero();
  if (size != nullptr) payload.half_size = each(not_negative, size, name + "size") / 2;
  for (const int axis : {0, 1}) {
    if (payload.half_size[axis] <= longest_lever(crane)) continue;
    throw Refusal(Cause::kArgument, name, "size[", axis, "] is ", 2 * payload.half_size[axis],
                  " m; this crane can turn a load of ", 2 * longest_lever(crane), " m at most");
  }
  payload.radius = not_negative(radius, name + "radius");
  check_weight(loaded, name + "mass");
  if (crane.air.wind_force != Vec3::Zero())
    check_wind(loaded, text_of(name, "mass of ", mass, " kg with this wind_force"));
  return payload;
}

Site site_of(const crane_config &config) {
  if (config.struct_size <= offsetof(crane_config, hoist_max_speed)) {
    throw Refusal(Cause::kArgument, "config.struct_size is ", config.struct_size,
                  ", which leaves out fields that must be set; set it to the struct's sizeof");
  }
  Site site;
  CraneSpec &crane = site.crane;
  crane = bare_crane_of(config);
  crane.payload.yaw = an_angle(config.payload_yaw, "payload_yaw");
  crane.payload = payload_of(crane, config.payload_mass, config.payload_size, config.payload_radius,
                             "payload_");

  if (crane.slews()) crane.near_radius = strongest_radius(crane);

  // A slewing crane is at its origin already.
  Vec3 shift = Vec3::Zero();
  for (int axis = 0; axis < 2 && !crane.slews(); ++axis) {
    Drive &drive = crane.drives[axis];
    shift[axis] = std::clamp(0.0, drive.lowest, drive.highest);
    drive.lowest -= shift[axis];
    drive.highest -= shift[axis];
  }
  site.frame = Frame(config, shift);
  crane.parts = parts_of(config, crane, shift);
  constexpr double kMostReserve = 0.9;
  crane.reserve = within(config.reserve, 0, kMostReserve, "reserve");
  crane.air = air_of(site, config.payload_damping, config.wind_force, "payload_damping");
  site.machine = make_machine(crane);
  return site;
}

}  // namespace crane_abi
