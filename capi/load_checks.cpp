#include "load_checks.hpp"

#include <algorithm>
#include <vector>

#include "boundary.hpp"
#include "machine/slewing/reach.hpp"

namespace crane_abi {

using namespace crane_core;

namespace {

// Nearer than this to a limit, what is left of it is mostly rounding.
constexpr double kMostShare = 1 - 1e-6;

// The part of the chart that the crane can reach, with a row at either end; empty if there is none.
std::vector<LoadChart::Row> rows_in_reach(const CraneSpec &crane) {
  const LoadChart &chart = crane.load_chart;
  LoadChart::Span reach = radii_of(crane);
  if (!chart.rows().empty()) reach.high = std::min(reach.high, chart.rows().back().radius);
  if (reach.high <= reach.low) return {};
  std::vector<LoadChart::Row> rows{{reach.low, chart.rated_load(reach.low)}};
  for (const LoadChart::Row &row : chart.rows()) {
    if (row.radius > reach.low && row.radius < reach.high) rows.push_back(row);
  }
  rows.push_back({reach.high, chart.rated_load(reach.high)});
  return rows;
}

// Of several as strong, one that begins a level stretch.
LoadChart::Row strongest_of(const std::vector<LoadChart::Row> &rows) {
  const LoadChart::Row best = std::ranges::max(rows, {}, &LoadChart::Row::mass);
  const auto level = std::ranges::adjacent_find(
      rows, [&](const auto &a, const auto &b) { return std::min(a.mass, b.mass) == best.mass; });
  return level == rows.end() ? best : *level;
}

void check_chart(const CraneSpec &crane, const std::string &subject) {
  if (crane.load_chart.rows().empty()) return;
  const LoadChart::Span reach = radii_of(crane);
  const std::vector<LoadChart::Row> rows = rows_in_reach(crane);
  if (rows.empty()) {
    throw Refusal(Cause::kArgument, "load_chart ends at a radius of ",
                  crane.load_chart.rows().back().radius, " m, but the crane's reach begins at ",
                  reach.low, " m");
  }
  const LoadChart::Row best = strongest_of(rows);
  const auto span = crane.load_chart.span_for(crane.payload.mass, reach, best.radius);
  if (span && span->low < kMostShare * span->high) return;
  throw Refusal(Cause::kArgument, subject, " is ", crane.payload.mass,
                " kg, which load_chart allows ", span ? "at one radius alone" : "nowhere in reach",
                "; the best rated load is ", best.mass, " kg, at a radius of ", best.radius, " m");
}

template <class... Why>
Refusal no_move(const std::string &subject, const Why &...why) {
  return Refusal(Cause::kArgument, subject, " leaves no move: ", why...);
}

const char *beside_reserve(const CraneSpec &crane) {
  return crane.reserve > 0 ? " beside the reserve" : "";
}

// As a jib turns, the wind comes from every side of it.
void check_side_pull(const CraneSpec &crane, const std::string &subject) {
  const CraneSpec usable = crane.derated();
  const Vec3 &wind = crane.air.wind_force;
  for (int axis = crane.slews() ? 1 : 0; axis < 2; ++axis) {
    const double pull = crane.slews() ? wind.head<2>().norm() : std::abs(wind[axis]);
    const double most = usable.drives[axis].max_force;
    if (pull < kMostShare * most) continue;
    throw no_move(subject, "the wind pulls on the ", crane.drive_name(axis), " with ", pull,
                  " N, but ", crane.drive_name(axis), "_max_force allows for ", most, " N",
                  beside_reserve(crane));
  }
  if (crane.type != CraneType::kTower) return;
  const LoadChart::Span reach = radii_of(crane);
  const double radius =
      crane.load_chart.span_for(crane.payload.mass, reach, reach.high).value_or(reach).high;
  const double torque = radius * wind.head<2>().norm();
  const double most = usable.drives[kSlew].max_force;
  if (torque < kMostShare * most) return;
  throw no_move(subject, "the wind turns the jib with ", torque, " N m at a radius of ", radius,
                " m, but slew_max_torque allows for ", most, " N m", beside_reserve(crane));
}

}  // namespace

void check_weight(const CraneSpec &crane, const std::string &subject) {
  const Drive &hoist = crane.drives[kHoist];
  const double weight = crane.payload.mass * crane.gravity;
  const bool is_heavy = weight >= hoist.max_force;
  if (is_heavy || weight <= hoist.min_force) {
    throw Refusal(
        Cause::kArgument, subject, " is ", crane.payload.mass, " kg, which weighs ", weight,
        " N; the hoist cannot ",
        is_heavy ? "lift that with a hoist_max_force of " : "lower that with a hoist_min_force of ",
        is_heavy ? hoist.max_force : hoist.min_force, " N");
  }
  check_chart(crane, subject);
}

void check_wind(const CraneSpec &crane, const std::string &subject) {
  const Vec3 pull = crane.rest_pull();
  if (pull.z() <= kLeastLift * crane.gravity) {
    throw no_move(subject, "the wind lifts with ", crane.air.wind_force.z(),
                  " N, which would slacken the rope of a load that weighs ",
                  crane.payload.mass * crane.gravity, " N");
  }
  const double lean = crane.slews() ? lean_of(pull).norm() : lean_of(pull).cwiseAbs().maxCoeff();
  if (lean >= kMostShare * crane.max_slope) {
    throw no_move(subject, "the wind leans the resting load by ", std::atan(lean),
                  " rad, but max_sway is ", std::atan(crane.max_slope));
  }
  check_side_pull(crane, subject);
  const Drive hoist = crane.derated().drives[kHoist];
  const double tension = crane.payload.mass * pull.norm();
  const bool is_heavy = tension >= kMostShare * hoist.max_force;
  if (is_heavy || kMostShare * tension <= hoist.min_force) {
    throw no_move(subject, "weight and wind pull on the hoist with ", tension, " N, but ",
                  is_heavy ? "hoist_max_force allows for " : "hoist_min_force asks for ",
                  is_heavy ? hoist.max_force : hoist.min_force, " N", beside_reserve(crane));
  }
}

double strongest_radius(const CraneSpec &crane) {
  const std::vector<LoadChart::Row> rows = rows_in_reach(crane);
  return rows.empty() ? 0 : strongest_of(rows).radius;
}

}  // namespace crane_abi
