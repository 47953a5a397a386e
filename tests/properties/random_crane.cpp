#include "random_crane.hpp"

#include <algorithm>
#include <utility>

#include "crane_planner.hpp"

namespace crane_properties {
namespace {

constexpr double kDegree = kTurn / 360;

double sometimes(Dice &dice, double limit) { return dice.chance(0.6) ? limit : INFINITY; }

void choose_range(double (&range)[2], double height, Dice &dice) {
  range[0] = dice.chance(0.15) ? height * dice.between(-1000, 1000) : 0;
  range[1] = range[0] + height * dice.log_between(0.5, 6);
}

// As a gantry's, which other types then convert.
void choose_drives(crane_config &crane, Dice &dice) {
  const double load = crane.payload_mass;
  const auto speed = [&] {
    return std::sqrt(crane.gravity * crane.rail_height) * dice.log_between(0.01, 0.3);
  };
  const auto acceleration = [&] { return crane.gravity * dice.log_between(0.005, 0.2); };
  crane.trolley_mass = load * dice.log_between(0.1, 20);
  crane.bridge_mass = crane.trolley_mass * dice.log_between(1.2, 10);
  crane.hoist_mass = load * dice.log_between(0.05, 20);
  crane.bridge_max_speed = speed();
  crane.trolley_max_speed = speed();
  crane.hoist_max_speed = speed() / 2;
  crane.bridge_max_acceleration = sometimes(dice, acceleration());
  crane.trolley_max_acceleration = sometimes(dice, acceleration());
  crane.hoist_max_acceleration = sometimes(dice, acceleration());
  crane.bridge_max_force = sometimes(dice, (crane.bridge_mass + load) * acceleration());
  crane.trolley_max_force = sometimes(dice, (crane.trolley_mass + load) * acceleration());
  crane.hoist_max_force = sometimes(dice, load * crane.gravity * (1 + dice.log_between(0.05, 2)));
  crane.hoist_min_force = dice.chance(0.5) ? 0 : load * crane.gravity * dice.between(0, 0.8);
}

void choose_jib(Crane &crane, Dice &dice) {
  crane.trolley_range[0] = crane.rail_height * dice.log_between(0.04, 0.3);
  crane.trolley_range[1] = crane.trolley_range[0] + crane.rail_height * dice.log_between(0.3, 2.5);
  crane.working_range = {crane.trolley_range[0], crane.trolley_range[1]};
}

void choose_boom(Crane &crane, Dice &dice) {
  const double length = crane.boom_length = std::exchange(crane.rail_height, 0);
  const double ahead = dice.between(-0.1, 0.2);
  crane.boom_foot[0] = length * ahead;
  crane.boom_foot[1] = length * dice.log_between(0.04, 0.6);
  // The tip stays 0.04 of the boom from the axis.
  const double steepest = std::acos(std::max(0.0, 0.04 - ahead));
  crane.luff_range[0] = dice.chance(0.2) ? 0 : dice.between(5, 45) * kDegree;
  crane.luff_range[1] = dice.chance(0.2) ? steepest : dice.between(60 * kDegree, steepest);
  crane.luff_max_speed = std::exchange(crane.trolley_max_speed, 0) / length;
  crane.luff_max_acceleration = std::exchange(crane.trolley_max_acceleration, INFINITY) / length;
  crane.trolley_mass = crane.trolley_range[0] = crane.trolley_range[1] = 0;
  crane.trolley_max_force = INFINITY;
  crane.working_range = {least_luff(crane), crane.luff_range[1]};
}

void choose_slew(Crane &crane, Dice &dice) {
  const double radius = longest_levers(crane)[0] * dice.between(0.4, 1);
  const double force = std::exchange(crane.bridge_max_force, INFINITY);
  const double mass = std::exchange(crane.bridge_mass, 0);
  crane.slew_max_speed = std::exchange(crane.bridge_max_speed, 0) / radius;
  crane.slew_max_acceleration = std::exchange(crane.bridge_max_acceleration, INFINITY) / radius;
  crane.bridge_range[0] = crane.bridge_range[1] = 0;
  if (crane.type == CRANE_TYPE_TOWER) {
    crane.slew_inertia = (mass - crane.trolley_mass) * radius * radius;
    crane.slew_max_torque = force * radius;
  }
  if (dice.chance(0.4)) return;
  double turns = dice.chance(0.6) ? dice.between(0.1, 1) : dice.log_between(1, 3);
  if (dice.chance(0.1)) turns = 1;
  const double middle = dice.chance(0.3) ? 0 : dice.between(-kTurn / 2, kTurn / 2);
  crane.slew_range[0] = middle - turns * kTurn / 2;
  crane.slew_range[1] = middle + turns * kTurn / 2;
}

// The load may hang between two radii. Outside them the chart ends, falls for good, or dips and
// rises again; between them it may dip to just above the load.
void choose_load_chart(Crane &crane, Dice &dice) {
  const auto [low, high] = crane.working_range;
  const auto [least, most] = std::minmax({radius_at(crane, low), radius_at(crane, high)});
  const double span = most - least, load = crane.payload_mass;
  const bool has_inner_dip = dice.chance(0.3);
  const double inner = has_inner_dip ? least + span * dice.between(0.1, 0.3) : least;
  const double outer = least + span * dice.between(0.6, 1.2);
  const auto chart = std::make_shared<std::vector<double>>();
  const auto row = [&](double radius, double share) {
    chart->insert(chart->end(), {radius, share * load});
  };
  // Each slope crosses the load half way between its two rows.
  const double half_slope = span * dice.log_between(0.001, 0.04), spare = dice.between(0.05, 0.9);
  if (has_inner_dip) {
    row(inner - 2 * half_slope, dice.between(0.5, 3));
    row(inner - half_slope, 1 - spare);
  }
  row(inner + half_slope, 1 + spare);
  row(std::lerp(inner, outer, 0.5), 1 + dice.log_between(1e-3, 2));
  if (dice.chance(0.2)) {
    row(outer, 1 + spare);
  } else {
    row(outer - half_slope, 1 + spare);
    row(outer + half_slope, 1 - spare);
    row(outer + span * dice.between(0.05, 0.4), dice.chance(0.5) ? 2 : (1 - spare) / 2);
  }
  crane.load_chart = chart->data();
  crane.load_chart_rows = static_cast<uint32_t>(chart->size() / 2);
  crane.arrays.push_back(chart);

  const auto drive_at = [&](double radius) {
    if (crane.type == CRANE_TYPE_TOWER) return radius;
    return std::acos(std::min(1.0, (radius - crane.boom_foot[0]) / crane.boom_length));
  };
  const auto [from, to] = std::minmax({drive_at(inner), drive_at(outer)});
  crane.working_range = {std::max(low, from), std::min(high, to)};
}

}  // namespace

void Crane::add_part(Part part) {
  const auto kept = std::make_shared<Part>(std::move(part));
  kept->shape.vertices = kept->vertices.data();
  kept->shape.vertex_count = static_cast<uint32_t>(kept->vertices.size() / 3);
  const auto all = std::make_shared<std::vector<crane_part>>(parts, parts + part_count);
  all->push_back({sizeof(crane_part), kept->on, kept->name, &kept->shape});
  parts = all->data();
  part_count = static_cast<uint32_t>(all->size());
  part_stride = sizeof(crane_part);
  arrays.insert(arrays.end(), {kept, all});
}

crane_config Crane::narrowed(double share) const {
  crane_config crane = *this;
  const Point levers = longest_levers(crane);
  double *const ranges[] = {slews(crane) ? crane.slew_range : crane.bridge_range,
                            type == CRANE_TYPE_BOOM ? crane.luff_range : crane.trolley_range,
                            crane.hoist_range};
  std::ranges::copy(working_range, ranges[1]);
  for (int i = is_endless(crane) ? 1 : 0; i < 3; ++i) {
    ranges[i][0] += share * size_of(crane) / levers[i];
    ranges[i][1] -= share * size_of(crane) / levers[i];
  }
  return crane;
}

Crane random_crane(uint32_t type, Dice &dice) {
  Crane crane{crane::make<crane_config>()};
  crane.type = type;
  const double height = dice.log_between(0.3, 100);
  crane.rail_height = height;
  if (dice.chance(0.1)) crane.gravity = dice.log_between(1.6, 25);
  crane.max_sway = dice.log_between(0.5, 20) * std::numbers::pi / 180;
  crane.payload_mass = dice.log_between(0.01, 5e5);
  if (dice.chance(0.6)) {
    for (double &side : crane.payload_size) side = height * dice.log_between(0.02, 0.2);
  }
  if (dice.chance(0.6)) crane.payload_radius = height * dice.log_between(0.005, 0.05);
  if (dice.chance(0.8)) crane.clearance = height * dice.log_between(0.002, 0.03);
  const bool has_weight = dice.chance(0.5);
  if (has_weight) crane.snap_weight = dice.log_between(1e-3, 10);
  choose_range(crane.bridge_range, height, dice);
  choose_range(crane.trolley_range, height, dice);
  crane.hoist_range[0] = height * dice.between(0.1, 0.4);
  crane.hoist_range[1] = height * dice.between(0.7, 1);
  choose_drives(crane, dice);
  crane.seed = dice.below(1000);
  crane.quickest = !has_weight && crane.seed % 3 == 0 ? 1 : 0;
  crane.working_range = {crane.trolley_range[0], crane.trolley_range[1]};
  if (type == CRANE_TYPE_TOWER) choose_jib(crane, dice);
  if (type == CRANE_TYPE_BOOM) choose_boom(crane, dice);
  if (slews(crane)) choose_slew(crane, dice);
  if (slews(crane) && dice.chance(0.5)) choose_load_chart(crane, dice);
  return crane;
}

void fix_rope(Crane &crane, Dice &dice) {
  const double length = dice.between(crane.hoist_range[0], crane.hoist_range[1]);
  crane.hoist_range[1] = length;
  crane.hoist_range[0] = dice.chance(0.7) ? length : length * (1 - dice.log_between(1e-6, 0.02));
}

void keep_one_rail(Crane &crane, int still_drive) {
  double *range = still_drive == CRANE_BRIDGE ? crane.bridge_range : crane.trolley_range;
  range[1] = range[0];
  crane.working_range = {crane.trolley_range[0], crane.trolley_range[1]};
}

double least_luff(const crane_config &crane) {
  return std::max(crane.luff_range[0], crane.max_sway + 6 * kDegree);
}

bool has_fixed_rope(const crane_config &crane) {
  return crane.hoist_range[0] >= 0.98 * crane.hoist_range[1];
}

void add_air_and_reserve(crane_config &crane, Dice &dice) {
  if (dice.chance(0.5)) crane.reserve = dice.chance(0.1) ? 0.9 : dice.between(0, 0.5);
  if (dice.chance(0.7)) {
    crane.payload_damping = std::sqrt(crane.gravity / size_of(crane)) * dice.log_between(0.003, 1);
  }
  if (dice.chance(0.3)) return;
  const double weight = crane.payload_mass * crane.gravity;
  const double usable = 1 - crane.reserve;
  // The wind may take up a part of this, from each side and from above or below.
  const double spare = usable * std::min({crane.hoist_max_force - weight,
                                          weight - crane.hoist_min_force, weight / 2});
  const double sideways =
      std::min(weight * std::tan(crane.max_sway), std::sqrt(spare * weight / 2));
  const Drives drives = drives_of(crane);
  Point most = {std::min(sideways, drives[0].most_force / longest_levers(crane)[0]),
                std::min(sideways, drives[1].most_force), spare / 2};
  // Either drive of a slewing crane may face all of it.
  if (slews(crane)) most[0] = most[1] = std::min(most[0], most[1]) / std::numbers::sqrt2;
  for (int axis = 0; axis < 3; ++axis) {
    if (dice.chance(axis == 2 ? 0.3 : 0.8))
      crane.wind_force[axis] = most[axis] * dice.between(-0.7, 0.7);
  }
}

}  // namespace crane_properties
