#include "search/map/survey.hpp"

#include <algorithm>

namespace crane_core {
namespace {

// Shares of the girth. A round load's corner sticks out of a box by 0.41 of it, so with less every
// corner of every wall would be carved out. With more, routes are ranked badly.
constexpr double kCoarseShare = 0.45;
// A finer map takes longer to make, and a load crawls through such a passage anyway.
constexpr double kFinestShare = 1.0 / 16;
// With less, the certifier must look very closely at a route's corners. More closes passages.
constexpr double kSpareShare = 0.005;
// Larger groups narrow the doors of a finely divided mesh, and smaller ones slow down the map.
constexpr double kGrainShare = 0.7;

// Shares of the site's width, for a load that is tiny beside it.
constexpr double kCoarsestOfSite = 0.01;
constexpr double kGrainOfSite = 0.002;
constexpr double kFinestOfSite = 1e-4;
// Of the largest coordinate: several roundings in single precision.
constexpr double kFloatError = 1e-6;

// Wind shears the workspace, and on all of its rope the load has none left to lean with.
Box region_of(const Machine &machine) {
  Box region = machine.workspace();
  for (const double height : {region.low.z(), region.high.z()}) {
    const auto at = [&](const Vec3 &corner) {
      return machine.nearest_rest({corner.x(), corner.y(), height}).head<2>().eval();
    };
    region.low.head<2>() = region.low.head<2>().cwiseMax(at(machine.workspace().low));
    region.high.head<2>() = region.high.head<2>().cwiseMin(at(machine.workspace().high));
  }
  const auto can_travel_at = [&](double rise) {
    const Vec3 from = region.low + rise * Vec3::UnitZ();
    return machine.can_travel(from, {region.high.x(), region.high.y(), from.z()});
  };
  // Halvings of the hoist's range. Twice the least that will do leaves legs a useful speed.
  constexpr int kHalvings = 10;
  double rise = region.size().z() / 2;
  for (int i = 0; i < kHalvings && can_travel_at(rise / 4); ++i) rise /= 2;
  region.low.z() += rise;
  return region;
}

}  // namespace

Survey::Survey(const Machine &machine, double least_gap)
    : region(region_of(machine)),
      bodies(machine.bodies().begin(), machine.bodies().end()),
      given_parts(machine.data_sheet().parts),
      owed(least_gap),
      half_size(payload().extent),
      radius(machine.payload().radius),
      lean(machine.lean()),
      rope_top(machine.rope_top_at_rest(region.low).z()),
      girth(least_gap + radius + machine.payload().half_size.head<2>().minCoeff()) {
  const Vec3 size = region.size();
  // A runway may be any length, so its width counts; a monorail has only a height.
  const double site =
      std::min(size.head<2>().maxCoeff(), std::max(size.head<2>().minCoeff(), 4 * size.z()));
  const double rounding =
      kFloatError * region.low.cwiseAbs().cwiseMax(region.high.cwiseAbs()).maxCoeff() +
      2 * machine.least_half_width();
  clearance = least_gap + kSpareShare * girth + rounding;
  finest = std::max({kFinestShare * girth, kFinestOfSite * site, 4 * rounding});
  coarse = std::max(kCoarseShare * girth, finest);
  coarsest = std::max(coarse, kCoarsestOfSite * site);
  nearness = std::max(coarsest, 2 * coarse);
  grain = std::max(kGrainShare * girth, kGrainOfSite * site);
}

bool Survey::operator==(const Survey &other) const {
  return region.low == other.region.low && region.high == other.region.high &&
         half_size == other.half_size && radius == other.radius && lean == other.lean &&
         rope_top == other.rope_top && clearance == other.clearance &&
         given_parts == other.given_parts &&
         payload().shape.solid.axes == other.payload().shape.solid.axes && girth == other.girth;
}

Box Survey::neighbourhood_of(const Cell &cell) const {
  const Box centers = box_of(cell);
  Box box = centers.grown(half_size).grown(radius);
  const Vec3 run = (rope_top - centers.low.z()) * lean;
  box.include(Box{centers.low + run, centers.high + run});
  box.high.z() = std::max(box.high.z(), rope_top);
  return box.grown(clearance + nearness);
}

Box Survey::neighbourhood_of(const Cell &cell, const Body &part) const {
  const Box centers = box_of(cell);
  const Box runs = rope_runs();
  const Vec3 follows = axes_of(part.on);
  return Box{follows.cwiseProduct(centers.low + runs.low) + part.shape.bounds.low,
             follows.cwiseProduct(centers.high + runs.high) + part.shape.bounds.high}
      .grown(clearance + nearness);
}

bool Survey::is_near(const Cell &cell, const Box &box) const {
  return neighbourhood_of(cell).overlaps(box) ||
         std::ranges::any_of(parts(), [&](const Body &part) {
           return part.on != Member::kBase && neighbourhood_of(cell, part).overlaps(box);
         });
}

Box Survey::rope_runs() const {
  Box runs;
  for (const double height : {region.low.z(), region.high.z()})
    runs.include(Vec3((rope_top - height) * lean));
  return runs;
}

}  // namespace crane_core
