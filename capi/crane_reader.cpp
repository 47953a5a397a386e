#include "crane_reader.hpp"

#include <algorithm>
#include <numbers>
#include <string>

#include "field_checks.hpp"
#include "machine/slew_track.hpp"
#include "machine/slewing/reach.hpp"

namespace crane_abi {

using namespace crane_core;

namespace {

constexpr double kUpright = std::numbers::pi / 2;
// Of the jib's or boom's length. Nearer to the axis, the slew's angle is mostly rounding.
constexpr double kLeastRadiusShare = 1e-6;

CraneType type_of(uint32_t type) {
  if (type == CRANE_TYPE_GANTRY) return CraneType::kGantry;
  if (type == CRANE_TYPE_TOWER) return CraneType::kTower;
  if (type == CRANE_TYPE_BOOM) return CraneType::kBoom;
  throw Refusal(Cause::kArgument, "type is ", type, "; it must be a CRANE_TYPE_*");
}

// A host that sets a field believes that it counts, and has most likely forgotten the type.
void refuse_foreign_fields(const crane_config &config, CraneType type) {
  const auto unset = [&](double value, const char *name) {
    if (value == 0) return;
    throw Refusal(Cause::kArgument, name, " is ", value, ", but ", name_of(type),
                  " has no such field; leave it at its default, or set another type");
  };
  const auto unlimited = [&](double value, const char *name) {
    if (value != kInfinity) unset(value, name);
  };
  if (type == CraneType::kGantry) {
    unset(config.slew_max_speed, "slew_max_speed");
    unset(config.slew_range[0], "slew_range[0]");
    unset(config.slew_range[1], "slew_range[1]");
    unlimited(config.slew_max_acceleration, "slew_max_acceleration");
    unset(config.load_chart_rows, "load_chart_rows");
  } else {
    unset(config.bridge_mass, "bridge_mass");
    unset(config.bridge_range[0], "bridge_range[0]");
    unset(config.bridge_range[1], "bridge_range[1]");
    unset(config.bridge_max_speed, "bridge_max_speed");
    unlimited(config.bridge_max_acceleration, "bridge_max_acceleration");
    unlimited(config.bridge_max_force, "bridge_max_force");
  }
  if (type != CraneType::kTower) {
    unset(config.slew_inertia, "slew_inertia");
    unlimited(config.slew_max_torque, "slew_max_torque");
  }
  if (type == CraneType::kBoom) {
    unset(config.rail_height, "rail_height");
    unset(config.trolley_mass, "trolley_mass");
    unset(config.trolley_range[0], "trolley_range[0]");
    unset(config.trolley_range[1], "trolley_range[1]");
    unset(config.trolley_max_speed, "trolley_max_speed");
    unlimited(config.trolley_max_acceleration, "trolley_max_acceleration");
    unlimited(config.trolley_max_force, "trolley_max_force");
  } else {
    unset(config.boom_length, "boom_length");
    unset(config.boom_foot[0], "boom_foot[0]");
    unset(config.boom_foot[1], "boom_foot[1]");
    unset(config.luff_range[0], "luff_range[0]");
    unset(config.luff_range[1], "luff_range[1]");
    unset(config.luff_max_speed, "luff_max_speed");
    unlimited(config.luff_max_acceleration, "luff_max_acceleration");
  }
}

template <class... Why>
Refusal range_refusal(const std::string &drive, const double *range, const Why &...why) {
  return Refusal(Cause::kArgument, drive, "_range is [", range[0], ", ", range[1], "]; ", why...);
}

void read_range(const std::string &name, const double *range, Drive &drive) {
  drive.lowest = bounded(range[0], name + "_range[0]");
  drive.highest = bounded(range[1], name + "_range[1]");
  if (drive.lowest > drive.highest)
    throw range_refusal(name, range, "the lower end must come first");
}

// With one of its two level drives, a slewing crane could not take out a sway.
void require_travel(const std::string &name, const double *range) {
  if (range[0] < range[1]) return;
  throw range_refusal(name, range, "a slewing crane whose ", name, " cannot move is not served");
}

Drive linear_drive_of(const std::string &name, double mass, const double *range, double max_speed,
                      double max_acceleration, double max_force) {
  Drive drive;
  drive.mass = not_negative(mass, name + "_mass");
  read_range(name, range, drive);
  drive.max_speed = positive(max_speed, name + "_max_speed");
  drive.max_acceleration = positive_or_infinite(max_acceleration, name + "_max_acceleration");
  drive.max_force = positive_or_infinite(max_force, name + "_max_force");
  drive.min_force = -drive.max_force;
  return drive;
}

Drive bridge_of(const crane_config &config) {
  const Drive drive =
      linear_drive_of("bridge", config.bridge_mass, config.bridge_range, config.bridge_max_speed,
                      config.bridge_max_acceleration, config.bridge_max_force);
  positive(config.bridge_mass, "bridge_mass");
  return drive;
}

Drive trolley_of(const crane_config &config) {
  const double *range = config.trolley_range;
  const Drive drive =
      linear_drive_of("trolley", config.trolley_mass, range, config.trolley_max_speed,
                      config.trolley_max_acceleration, config.trolley_max_force);
  positive(config.trolley_mass, "trolley_mass");
  if (config.type == CRANE_TYPE_GANTRY) return drive;
  if (drive.lowest <= kLeastRadiusShare * drive.highest) {
    throw range_refusal("trolley", range,
                        "it reaches the slewing axis, so the lower end must be above 0");
  }
  require_travel("trolley", range);
  return drive;
}

Drive hoist_of(const crane_config &config) {
  Drive drive =
      linear_drive_of("hoist", config.hoist_mass, config.hoist_range, config.hoist_max_speed,
                      config.hoist_max_acceleration, config.hoist_max_force);
  positive(config.hoist_range[0], "hoist_range[0]");
  if (config.hoist_min_force != -kInfinity) bounded(config.hoist_min_force, "hoist_min_force");
  drive.min_force = config.hoist_min_force;
  return drive;
}

double limit_or_none(double value, const char *name) {
  return value == 0 ? kInfinity : positive_or_infinite(value, name);
}

Drive slew_of(const crane_config &config) {
  const double *range = config.slew_range;
  Drive drive{.lowest = -kInfinity, .highest = kInfinity};
  const bool is_endless =
      (range[0] == 0 && range[1] == 0) || (range[0] == -kInfinity && range[1] == kInfinity);
  if (!is_endless) {
    an_angle(range[0], "slew_range[0]");
    an_angle(range[1], "slew_range[1]");
    read_range("slew", range, drive);
    require_travel("slew", range);
  }
  drive.max_speed = positive(config.slew_max_speed, "slew_max_speed");
  drive.max_acceleration = limit_or_none(config.slew_max_acceleration, "slew_max_acceleration");
  drive.mass = not_negative(config.slew_inertia, "slew_inertia");
  drive.max_force = limit_or_none(config.slew_max_torque, "slew_max_torque");
  drive.min_force = -drive.max_force;
  if (drive.max_force < kInfinity && drive.mass == 0) {
    throw Refusal(Cause::kArgument, "slew_max_torque is ", drive.max_force,
                  " N m, but slew_inertia is 0; a limit on the torque needs the jib's inertia");
  }
  return drive;
}

Drive luff_of(const crane_config &config, const CraneSpec &crane) {
  constexpr double kRounding = 1e-6;  // rad; wide enough for a right angle kept in a float
  const double *range = config.luff_range;
  Drive drive;
  read_range("luff", range, drive);
  if (drive.highest > kUpright + kRounding)
    throw range_refusal("luff", range, "it goes past upright, which is pi/2 rad (90 degrees)");
  if (drive.lowest < -kUpright - kRounding)
    throw range_refusal("luff", range, "it goes past straight down, which is -pi/2 rad");
  require_travel("luff", range);
  drive.lowest = std::max(drive.lowest, -kUpright);
  drive.highest = std::min(drive.highest, kUpright);
  if (drive.highest <= least_luff(crane)) {
    throw range_refusal("luff", range, "the boom is used only above ", least_luff(crane),
                        " rad, which is max_sway plus 5 degrees");
  }
  if (radius_at(crane, drive.highest) <= kLeastRadiusShare * crane.boom.length) {
    throw range_refusal(
        "luff", range, "it takes the tip to the slewing axis, with a boom_length of ",
        crane.boom.length, " m and a boom_foot[0] of ", crane.boom.foot_radius, " m");
  }
  drive.max_speed = positive(config.luff_max_speed, "luff_max_speed");
  drive.max_acceleration = limit_or_none(config.luff_max_acceleration, "luff_max_acceleration");
  return drive;
}

LoadChart load_chart_of(const crane_config &config) {
  if (config.load_chart_rows == 0) return {};
  check_count(config.load_chart_rows, 0, CRANE_MAX_CHART_ROWS, "load_chart_rows");
  const double *numbers = &required(config.load_chart, "load_chart");
  std::vector<LoadChart::Row> rows;
  for (size_t i = 0; i < config.load_chart_rows; ++i) {
    const std::string name = text_of("load_chart[", i, "]");
    const LoadChart::Row row{not_negative(numbers[2 * i], name + "'s radius"),
                             not_negative(numbers[2 * i + 1], name + "'s load")};
    if (i > 0 && row.radius <= rows.back().radius) {
      throw Refusal(Cause::kArgument, name, "'s radius is ", row.radius, " m, after one of ",
                    rows.back().radius, " m; the rows must go by rising radius");
    }
    rows.push_back(row);
  }
  if (std::ranges::max(rows, {}, &LoadChart::Row::mass).mass == 0)
    throw Refusal(Cause::kArgument, "load_chart has only loads of 0 kg; one must be above 0");
  return LoadChart(std::move(rows));
}

}  // namespace

const char *name_of(CraneType type) {
  if (type == CraneType::kGantry) return "a gantry";
  return type == CraneType::kTower ? "a tower crane" : "a boom crane";
}

double longest_lever(const CraneSpec &crane) {
  // Far more than any real jib needs, and less than one whose metres were taken for millimetres.
  constexpr double kCraneSizes = 100;
  if (!crane.slews()) return kInfinity;
  return kCraneSizes * std::max({radii_of(crane).high, crane.boom.length,
                                 std::abs(crane.rail_height), crane.drives[kHoist].highest});
}

CraneSpec bare_crane_of(const crane_config &config) {
  CraneSpec crane;
  crane.type = type_of(config.type);
  refuse_foreign_fields(config, crane.type);
  crane.rail_height = bounded(config.rail_height, "rail_height");
  crane.gravity = positive(config.gravity, "gravity");
  if (!(positive(config.max_sway, "max_sway") < kUpright)) {
    throw Refusal(Cause::kArgument, "max_sway is ", config.max_sway,
                  " rad; it must be below pi/2 (90 degrees)");
  }
  crane.max_slope = std::tan(config.max_sway);
  const bool has_boom = crane.type == CraneType::kBoom;
  if (has_boom) {
    crane.boom = {positive(config.boom_length, "boom_length"),
                  bounded(config.boom_foot[0], "boom_foot[0]"),
                  bounded(config.boom_foot[1], "boom_foot[1]")};
  }
  crane.drives = {crane.slews() ? slew_of(config) : bridge_of(config),
                  has_boom ? luff_of(config, crane) : trolley_of(config), hoist_of(config)};
  if (!crane.slews()) return crane;
  crane.load_chart = load_chart_of(config);
  crane.near_slew = home_slew(crane);
  return crane;
}

}  // namespace crane_abi
