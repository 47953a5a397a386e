#include "files/crane_limits.hpp"

#include <cmath>
#include <span>

namespace crane_demos {

std::vector<Limit> limits_of(const crane_config &config) {
  std::vector<Limit> limits;
  for (const CraneDrive &drive : drives_of(config)) {
    const auto add = [&](Quantity quantity, double low, double high) {
      limits.push_back({quantity, drive.column(quantity), std::string(drive.name), low, high,
                        unit_of(quantity, config, drive.turns)});
    };
    add(Quantity::kPosition, drive.range[0], drive.range[1]);
    add(Quantity::kSpeed, -drive.max_speed, drive.max_speed);
    add(Quantity::kAcceleration, -drive.max_acceleration, drive.max_acceleration);
    if (drive.has_force) add(Quantity::kForce, drive.min_force, drive.max_force);
    if (drive.index == CRANE_HOIST) limits.back().at_rest = config.payload_mass * config.gravity;
  }
  const auto add = [&](Quantity quantity, const char *column, const char *part, double low,
                       double high) {
    limits.push_back({quantity, column, part, low, high, unit_of(quantity, config)});
  };
  if (slews(config)) {
    add(Quantity::kSway, "sway", "sway", -INFINITY, config.max_sway);
    if (config.load_chart_rows > 0) add(Quantity::kLoadShare, "load_share", "load", -INFINITY, 1);
  } else {
    for (const char *angle : {"alpha", "beta"}) {
      add(Quantity::kSway, angle, angle, -config.max_sway, config.max_sway);
    }
  }
  return limits;
}

double sway_of(const crane_sample &sample) {
  return std::atan(std::hypot(std::tan(sample.alpha), std::tan(sample.beta)));
}

double rated_load(const crane_config &config, double radius) {
  if (config.load_chart_rows == 0) return INFINITY;
  const std::span chart(config.load_chart, std::size_t{2} * config.load_chart_rows);
  if (radius <= chart[0]) return chart[1];
  for (std::size_t i = 2; i < chart.size(); i += 2) {
    if (radius > chart[i]) continue;
    return std::lerp(chart[i - 1], chart[i + 1],
                     (radius - chart[i - 2]) / (chart[i] - chart[i - 2]));
  }
  return chart.back();
}

double planned_share(Quantity quantity, const crane_config &config, double speed_scale) {
  if (quantity == Quantity::kPosition || quantity == Quantity::kSway ||
      quantity == Quantity::kLoadShare) {
    return 1;
  }
  return (1 - config.reserve) * (quantity == Quantity::kSpeed ? speed_scale : 1);
}

std::vector<Limit> planned_limits(const crane_config &config, double speed_scale) {
  std::vector<Limit> limits = limits_of(config);
  for (Limit &limit : limits) {
    const double share = planned_share(limit.quantity, config, speed_scale);
    for (double *bound : {&limit.low, &limit.high}) {
      if (std::isfinite(*bound)) *bound = std::lerp(limit.at_rest, *bound, share);
    }
  }
  return limits;
}

Unit unit_of(Quantity quantity, const crane_config &config, bool turns) {
  constexpr double kHeavyPayload = 500;  // kg
  Unit unit = turns || quantity == Quantity::kSway ? Unit{"deg", 1 / kRadiansPerDegree} : Unit{"m"};
  switch (quantity) {
    case Quantity::kPosition:
    case Quantity::kSway:
      break;
    case Quantity::kSpeed:
      unit.symbol += "/s";
      break;
    case Quantity::kAcceleration:
      unit.symbol += "/s²";
      break;
    case Quantity::kForce:
      unit = config.payload_mass < kHeavyPayload ? Unit{"N"} : Unit{"kN", 1e-3};
      if (turns) unit.symbol += " m";
      break;
    case Quantity::kLoadShare:
      return {"%", 100};
  }
  return unit;
}

}  // namespace crane_demos
