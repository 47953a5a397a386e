#include "machine/slewing/reach.hpp"

#include <algorithm>

#include "machine/capacity.hpp"
#include "machine/drive_signals.hpp"
#include "machine/drive_space.hpp"
#include "machine/fixed_rope.hpp"
#include "machine/slew_track.hpp"
#include "machine/slewing/boom_tip.hpp"

namespace crane_core {
namespace {

double middle_of_sector(const Drive &slew, double near) {
  const double middle = (slew.lowest + slew.highest) / 2;
  const double play = std::max(0.0, (slew.highest - slew.lowest - kWidestSector) / 2);
  return std::clamp(near, middle - play, middle + play);
}

CraneSpec in_one_sector(const CraneSpec &data_sheet) {
  CraneSpec crane = data_sheet.derated();
  if (Drive &slew = crane.drives[kSlew]; slew.highest < kInfinity) {
    const double middle = middle_of_sector(slew, crane.near_slew);
    slew.lowest = std::max(slew.lowest, middle - kWidestSector / 2);
    slew.highest = std::min(slew.highest, middle + kWidestSector / 2);
  }
  const LoadChart::Span all = radii_of(crane);
  // A load that may hang nowhere is refused before it gets here.
  const LoadChart::Span span = crane.load_chart.span_for(crane.payload.mass, all, crane.near_radius)
                                   .value_or(LoadChart::Span{all.low, all.low});
  Drive &drive = crane.drives[kTrolley];
  if (crane.type == CraneType::kTower) {
    drive.lowest = span.low;
    drive.highest = span.high;
    return crane;
  }
  const auto luff_at = [&](double radius) {
    return std::acos((radius - crane.boom.foot_radius) / crane.boom.length);
  };
  drive.lowest =
      span.high < all.high ? luff_at(span.high) : std::max(drive.lowest, least_luff(crane));
  if (span.low > all.low) drive.highest = luff_at(span.low);
  // Rounding may swap the ends of a span without width.
  drive.lowest = std::min(drive.lowest, drive.highest);
  return crane;
}

template <class Map>
Motion<double> mapped_as_series(const Motion<double> &motion, Map map) {
  const std::array<Series, 3> result =
      map(std::array{Series::from_derivatives(motion[0]), Series::from_derivatives(motion[1]),
                     Series::from_derivatives(motion[2])});
  return {result[0].derivatives(), result[1].derivatives(), result[2].derivatives()};
}

}  // namespace

double radius_at(const CraneSpec &crane, double position) {
  if (crane.type != CraneType::kBoom) return position;
  return crane.boom.foot_radius + crane.boom.length * std::cos(position);
}

LoadChart::Span radii_of(const CraneSpec &crane) {
  const Drive &drive = crane.drives[kTrolley];
  if (crane.type != CraneType::kBoom) return {drive.lowest, drive.highest};
  return {radius_at(crane, drive.highest),
          radius_at(crane, std::max(drive.lowest, least_luff(crane)))};
}

Reach::Reach(const CraneSpec &data_sheet)
    : crane(in_one_sector(data_sheet)), lean(lean_of(crane.rest_pull())) {
  const auto &[slew, second, hoist] = crane.drives;
  const double secant = std::sqrt(1 + lean.squaredNorm());
  range = {{slew.lowest, second.lowest, -hoist.highest / secant},
           {slew.highest, second.highest, -hoist.lowest / secant}};
  if (is_endless()) return;
  middle_ = (slew.lowest + slew.highest) / 2;
  middle_cosine_ = std::cos(middle_);
  middle_sine_ = std::sin(middle_);
}

template <class Number>
std::array<Number, 3> Reach::into(const std::array<Number, 3> &position) const {
  const auto &[x, y, z] = position;
  const Number drop =
      is_boom()
          ? drop_to_tip(crane.boom,
                        RopeLine<Number>{x, y, z, Number{} + lean.x(), Number{} + lean.y()}, true)
          : -z + crane.rail_height;
  const Number top_x = x + lean.x() * drop;
  const Number top_y = y + lean.y() * drop;
  const Number radius = radius_of(top_x, top_y);
  const Number inverse = reciprocal(radius);
  const Number slew = slew_of<Number>(top_x * inverse, top_y * inverse);
  if (!is_boom()) return {slew, radius, -drop};
  const double scale = 1 / crane.boom.length;
  return {slew,
          angle_of_unit(scale * (radius + -crane.boom.foot_radius),
                        scale * (z + drop + -crane.boom.foot_height)),
          -drop};
}

template <class Number>
std::array<Number, 3> Reach::out_of(const std::array<Number, 3> &coordinates) const {
  const auto &[slew, second, rise] = coordinates;
  Number radius = second;
  Number height = Number{} + crane.rail_height;
  if (is_boom()) {
    const auto [cosine, sine] = cosine_and_sine(second);
    radius = crane.boom.length * cosine + crane.boom.foot_radius;
    height = crane.boom.length * sine + crane.boom.foot_height;
  }
  const auto [cosine, sine] = cosine_and_sine(slew);
  return {radius * cosine + lean.x() * rise, radius * sine + lean.y() * rise, height + rise};
}

Vec3 Reach::coordinates_of(const Vec3 &position) const {
  return Vec3(into<double>({position.x(), position.y(), position.z()}).data());
}

Vec3 Reach::position_of(const Vec3 &coordinates) const {
  return Vec3(out_of<double>({coordinates.x(), coordinates.y(), coordinates.z()}).data());
}

Motion<double> Reach::coordinates_of(const Motion<double> &motion) const {
  return mapped_as_series(motion, [&](const auto &series) { return into(series); });
}

Motion<double> Reach::position_of(const Motion<double> &motion) const {
  return mapped_as_series(motion, [&](const auto &series) { return out_of(series); });
}

Vec3 Reach::levers_at(double trolley_or_luff) const {
  return {radius_at(crane, trolley_or_luff),
          is_boom() ? crane.boom.length * std::sin(trolley_or_luff) : 1, 1};
}

double Reach::top_height_at(double trolley_or_luff) const {
  if (!is_boom()) return crane.rail_height;
  return crane.boom.foot_height + crane.boom.length * std::sin(trolley_or_luff);
}

// Those of a gantry whose rails run across the jib and along it, in a wind that may blow along
// either. Going round takes a part of the sway limit and of the trolley's force.
DriveRates Reach::rates_at(double trolley_or_luff) const {
  // With more, little is left to speed up with; with less, a long slew is needlessly slow.
  constexpr double kCentripetalShare = 0.85;
  const Vec3 levers = levers_at(std::clamp(trolley_or_luff, range.low.y(), range.high.y()));
  const double wind = crane.air.wind_force.head<2>().norm();
  CraneSpec gantry{0,
                   crane.gravity,
                   crane.max_slope,
                   crane.payload,
                   crane.drives,
                   {crane.air.damping, {wind, wind, crane.air.wind_force.z()}}};
  for (const int axis : {0, 1}) {
    Drive &drive = gantry.drives[axis];
    drive.mass /= square(levers[axis]);
    drive.max_speed *= levers[axis];
    drive.max_acceleration *= levers[axis];
    drive.max_force /= levers[axis];
    drive.min_force /= levers[axis];
  }
  Drive &across = gantry.drives[kSlew];
  const Drive &along = gantry.drives[kTrolley];
  across.mass += along.mass;
  const double lift = crane.rest_pull().z();
  const double spare = lift * (crane.max_slope - lean.norm());
  const double held = std::min(spare, (along.max_force - wind) / (along.mass + crane.payload.mass));
  across.max_speed = std::min(across.max_speed, std::sqrt(kCentripetalShare * held * levers.x()));
  const double inward = square(across.max_speed) / levers.x();
  across.max_acceleration =
      std::min(across.max_acceleration, std::sqrt(square(spare) - square(inward)));
  return {top_speed_of(gantry).cwiseQuotient(levers),
          steady_acceleration_of(gantry).cwiseQuotient(levers)};
}

Ratings Reach::ratings() const {
  const double middle = (range.low.y() + range.high.y()) / 2;
  const DriveRates rates = rates_at(middle);
  Vec3 speed = rates.speed.cwiseProduct(levers_at(middle));
  Vec3 steady = rates.acceleration.cwiseProduct(levers_at(middle));
  speed.head<2>().setConstant(speed.head<2>().maxCoeff());
  steady.head<2>().setConstant(steady.head<2>().minCoeff());
  const Drive &hoist = crane.drives[kHoist];
  // As on a gantry, a fixed rope's load rises and sinks however weak the hoist is.
  if (hoist.highest - hoist.lowest <= kNarrowestHoistRange * hoist.highest) {
    speed.z() = speed.maxCoeff();
    steady.z() = steady.maxCoeff();
  }

  const double outer = std::max(radius_at(crane, range.low.y()), radius_at(crane, range.high.y()));
  const Box tops{{-outer, -outer, top_height_at(range.low.y())},
                 {outer, outer, top_height_at(range.high.y())}};
  Box workspace;
  for (const double rise : {range.low.z(), range.high.z()}) {
    const Vec3 hang = rise * (lean + Vec3::UnitZ());
    workspace.include(Box{tops.low + hang, tops.high + hang});
  }
  return {workspace,
          speed,
          steady,
          {-steady, steady},
          {{{crane.drives[kSlew].max_speed, std::min(range.size().x(), kTurn)},
            {crane.drives[kTrolley].max_speed, range.size().y()},
            {rates.speed.z(), hoist.highest - hoist.lowest}}},
          crane.gravity,
          crane.max_slope,
          hoist.highest,
          hoist.lowest / std::sqrt(1 + square(crane.max_slope)),
          crane.length_tolerance(),
          true,
          is_endless(),
          range};
}

Vec3 Reach::nearest_rest(const Vec3 &position) const {
  // rad or m. A position that was made from coordinates at their ends must count as within them.
  constexpr double kEndSlop = 1e-12;
  const Vec3 wanted = coordinates_of(position);
  Vec3 nearest = range.clamp(wanted);
  if ((nearest - wanted).cwiseAbs().maxCoeff() <= kEndSlop) return position;
  nearest.z() = position.z() - top_height_at(nearest.y());
  return position_of(range.clamp(nearest));
}

// The rope's top leads the load, and keeps inside it round a bend. So a line that slews must not
// hug an end of the trolley's or the luff's range. On a boom, that lead also takes rope or gives
// it.
bool Reach::can_travel(const Vec3 &from, const Vec3 &to) const {
  const Vec3 a = coordinates_of(from);
  const Vec3 b = coordinates_of(to);
  const Vec3 levers = levers_at(range.clamp((a + b) / 2).y());
  const Vec3 tolerance = crane.length_tolerance() * levers.cwiseInverse();
  const Drive &hoist = crane.drives[kHoist];
  const bool is_rope_fixed = hoist.highest - hoist.lowest <= kNarrowestHoistRange * hoist.highest;
  // As Machine::slop. A load may rest anywhere in the play of a fixed rope.
  Vec3 slop = 200 * tolerance;
  if (is_rope_fixed) slop.z() = kNarrowestHoistRange * hoist.highest;
  if (!range.grown(slop).overlaps({a, a}) || !range.grown(slop).overlaps({b, b})) return false;

  const double across = std::abs(turn_nearest(b.x() - a.x(), 0)) * levers.x();
  const double sideways = across + std::abs(b.y() - a.y()) * levers.y();
  if (sideways <= crane.length_tolerance()) return true;
  const Box line{a.cwiseMin(b), a.cwiseMax(b)};
  const Vec3 most_room = (line.high - range.low).cwiseMin(range.high - line.low) + tolerance;
  // At a seventh of the sway limit. A short line needs less, as does a plumb line in wind.
  const double lead = std::min(-line.low.z() * crane.max_slope / 7, sideways / 8);
  const double bend = std::min(lead, square(across) / (8 * levers.x()));
  if (most_room.y() < std::min(bend / levers.y(), range.size().y() / 4)) return false;
  const bool is_plumb = (to - from).head<2>().norm() <= crane.length_tolerance();
  if (is_rope_fixed || is_plumb) return true;
  if (!is_boom())
    return line.high.z() - range.low.z() + tolerance.z() >= rope_to_lean_with(crane, lean.norm());
  const double least_room = std::min(line.low.z() - range.low.z(), range.high.z() - line.high.z());
  return least_room >= std::min(lead / std::tan(line.low.y()) / 4, range.size().z() / 4);
}

double Reach::swing_time(const Vec3 &position) const {
  double height = crane.rail_height;
  if (is_boom()) {
    const double out = position.head<2>().norm() - crane.boom.foot_radius;
    height =
        crane.boom.foot_height + std::sqrt(std::max(0.0, square(crane.boom.length) - square(out)));
  }
  const double lift = crane.gravity - crane.air.wind_force.z() / crane.payload.mass;
  return std::sqrt(std::max(height - position.z(), crane.drives[kHoist].lowest) / lift);
}

std::optional<CraneSpec> sector_for(const CraneSpec &data_sheet, const Reach &reach,
                                    const Vec3 &from, double from_slew, double to_slew) {
  // rad beyond either end, to brake in or to get round something. With more, the sector would
  // change more often, and searches begin anew.
  constexpr double kRoom = 1;
  if (reach.is_endless() && data_sheet.load_chart.rows().empty()) return std::nullopt;
  CraneSpec crane = data_sheet;
  const Drive &slew = crane.drives[kSlew];
  const double room = std::min(kRoom, (kWidestSector - std::abs(to_slew - from_slew)) / 4);
  if (std::max(std::min(from_slew, to_slew) - room, slew.lowest) < reach.range.low.x() ||
      std::min(std::max(from_slew, to_slew) + room, slew.highest) > reach.range.high.x()) {
    crane.near_slew = (from_slew + to_slew) / 2;
  }
  crane.near_radius = radius_at(crane, reach.coordinates_of(from).y());
  const Box range = Reach(crane).range;
  if (range.low == reach.range.low && range.high == reach.range.high) return std::nullopt;
  return crane;
}

}  // namespace crane_core
