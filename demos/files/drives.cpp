#include "files/drives.hpp"

#include <cmath>

namespace crane_demos {
namespace {

constexpr double kNoLimit = INFINITY;

double limit_or_none(double limit) { return limit == 0 ? kNoLimit : limit; }

CraneDrive linear_drive(const crane_config &config, std::size_t index) {
  const DriveFields &fields = kDrives.at(index);
  const double most = config.*fields.max_force;
  return {.index = index,
          .name = fields.name,
          .turns = false,
          .has_force = true,
          .mass = config.*fields.mass,
          .range = std::to_array(config.*fields.range),
          .max_speed = config.*fields.max_speed,
          .max_acceleration = config.*fields.max_acceleration,
          .min_force = index == CRANE_HOIST ? config.hoist_min_force : -most,
          .max_force = most};
}

CraneDrive slew_drive(const crane_config &config) {
  const bool is_tower = config.type == CRANE_TYPE_TOWER;
  const bool is_endless = config.slew_range[0] == 0 && config.slew_range[1] == 0;
  const double most = is_tower ? limit_or_none(config.slew_max_torque) : kNoLimit;
  return {.index = CRANE_SLEW,
          .name = "slew",
          .turns = true,
          .has_force = is_tower,
          .mass = is_tower ? config.slew_inertia : 0,
          .range = is_endless ? std::array{-kNoLimit, kNoLimit} : std::to_array(config.slew_range),
          .max_speed = config.slew_max_speed,
          .max_acceleration = limit_or_none(config.slew_max_acceleration),
          .min_force = -most,
          .max_force = most};
}

CraneDrive luff_drive(const crane_config &config) {
  return {.index = CRANE_LUFF,
          .name = "luff",
          .turns = true,
          .has_force = false,
          .mass = 0,
          .range = std::to_array(config.luff_range),
          .max_speed = config.luff_max_speed,
          .max_acceleration = limit_or_none(config.luff_max_acceleration),
          .min_force = -kNoLimit,
          .max_force = kNoLimit};
}

}  // namespace

std::string CraneDrive::column(Quantity quantity) const {
  std::string text(name);
  if (quantity == Quantity::kSpeed) text += "_speed";
  if (quantity == Quantity::kAcceleration) text += "_acceleration";
  if (quantity == Quantity::kForce) text += turns ? "_torque" : "_force";
  return text;
}

std::array<CraneDrive, 3> drives_of(const crane_config &config) {
  return {slews(config) ? slew_drive(config) : linear_drive(config, CRANE_BRIDGE),
          config.type == CRANE_TYPE_BOOM ? luff_drive(config) : linear_drive(config, CRANE_TROLLEY),
          linear_drive(config, CRANE_HOIST)};
}

}  // namespace crane_demos
