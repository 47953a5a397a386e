#include "planner/itinerary.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "certification/job_proof.hpp"

namespace crane_core {
namespace {

// Share of a radius. A place any nearer to the edge would leave refinement no room.
constexpr double kInnerShare = 0.9;

Trajectory motion_along(const Route &route) {
  Trajectory motion;
  for (size_t i = 1; i < route.size(); ++i) {
    FlatState state = FlatState::at_rest(route[i - 1]);
    state.orders[1] = route[i] - route[i - 1];
    motion.append(Piece::coasting(state, 1));
  }
  motion.append(Piece::coasting(FlatState::at_rest(route.back()), 0));
  return motion;
}

// Takes the via points that the route passes off the front of the list.
void drop_passed(std::vector<Via> &via, const Route &route, double tolerance) {
  const Job only_via{.via = std::move(via), .tolerance = tolerance};
  Trajectory motion = motion_along(route);
  motion.append(Piece::coasting(FlatState::at_rest(route.back()), 1));
  via = job_after(only_via, motion).via;
}

// For a load that is in its set-down: straight on, or first back to the axis.
std::optional<Route> way_on_down(const Problem &problem, const Job &job, const Vec3 &from,
                                 const Vec3 &to) {
  for (const Route &route : {Route{from, to}, Route{from, {to.x(), to.y(), from.z()}, to}}) {
    if (RouteShaper(problem).is_free(route) && !find_job_fault(job, motion_along(route), true)) {
      return route;
    }
  }
  return std::nullopt;
}

// Where the line is bent, it is about the nearest.
Vec3 nearest_on_line(const Machine &machine, const Vec3 &from, const Vec3 &to, const Vec3 &point) {
  const Vec3 scale = machine.top_speed().cwiseQuotient(drive_speeds(machine));
  const Vec3 way = drive_step(machine, from, to).cwiseProduct(scale);
  const Vec3 there = drive_step(machine, from, point).cwiseProduct(scale);
  const double share = way.dot(there) / std::max(way.squaredNorm(), kTinyLength);
  return point_on_line(machine, from, to, std::clamp(share, 0.0, 1.0));
}

// The Fibonacci lattice, which spreads any number of directions evenly.
Vec3 lattice_direction(int index, int count) {
  const double z = 1 - (2.0 * index + 1) / count;
  const double turn = 2 * std::numbers::pi * std::numbers::phi * index;
  const double level = std::sqrt(1 - square(z));
  return {level * std::cos(turn), level * std::sin(turn), z};
}

}  // namespace

std::optional<Vec3> place_atop(const Problem &problem, const Column &column, const Vec3 &foot) {
  constexpr int kSlants = 8;
  for (int slant = 0; slant <= kSlants; ++slant) {
    const double turn = 2 * std::numbers::pi * slant / kSlants;
    const Vec3 aside = kInnerShare * column.reach() * Vec3(std::cos(turn), std::sin(turn), 0);
    const Vec3 place = problem.machine().nearest_rest(
        slant == 0 ? Vec3(foot.x(), foot.y(), column.top.z()) : Vec3(column.top + aside));
    const double rounding = problem.machine().slop() / 4;
    if (place.z() >= column.top.z() - rounding &&
        column.stray_of(place) <= column.reach() + rounding && is_line_free(problem, foot, place)) {
      return place;
    }
  }
  return std::nullopt;
}

std::optional<Itinerary> itinerary_of(const Problem &problem, Job job, const Vec3 &from,
                                      const Vec3 &to) {
  if (job.is_setting_down) {
    if (auto down = way_on_down(problem, job, from, to)) return Itinerary{{from}, *down, {}};
  }
  Itinerary itinerary{{from}, {to}, {}};
  const Column *lift = job.first_column();
  if (lift != nullptr && from.z() < lift->top.z()) {
    const std::optional<Vec3> top = place_atop(problem, *lift, from);
    if (!top) return std::nullopt;
    itinerary.rise.push_back(*top);
  } else if (from.z() < job.travel_height - job.tolerance) {
    itinerary.rise.emplace_back(from.x(), from.y(), job.travel_height);
  }
  if (job.set_down_column && to.z() < job.set_down_column->top.z()) {
    const std::optional<Vec3> top = place_atop(problem, *job.set_down_column, to);
    if (!top) return std::nullopt;
    itinerary.descent.insert(itinerary.descent.begin(), *top);
  }

  const size_t count = job.via_passed + job.via.size();
  drop_passed(job.via, itinerary.rise, job.tolerance);
  itinerary.first_via = count - job.via.size();
  std::ranges::reverse(job.via);
  drop_passed(job.via, {itinerary.descent.rbegin(), itinerary.descent.rend()}, job.tolerance);
  itinerary.via.assign(job.via.rbegin(), job.via.rend());
  return itinerary;
}

std::vector<Vec3> places_in(const Problem &problem, const Via &via, const Vec3 &before,
                            const Vec3 &after, size_t most) {
  // Neighbours on the outer shell are then about a third of the radius apart.
  constexpr int kDirections = 100;
  const Machine &machine = problem.machine();
  std::vector<Vec3> places;
  const auto consider = [&](Vec3 place) {
    if (places.size() == most) return;
    place.z() = std::max(place.z(), problem.job().travel_height);
    place = machine.nearest_rest(place);
    if ((place - via.center).norm() <= via.reach() + machine.slop() / 2 &&
        is_line_free(problem, place, place)) {
      places.push_back(place);
    }
  };
  if (via.reach() == 0) {
    consider(via.center);
    return places;
  }
  const Vec3 pull = nearest_on_line(machine, before, after, via.center) - via.center;
  consider(via.center + pull * std::min(1.0, kInnerShare * via.reach() / pull.norm()));
  consider(via.center);
  for (const double shell : {0.5, kInnerShare, 0.999}) {
    for (int i = 0; i < kDirections && places.size() < most; ++i) {
      consider(via.center + shell * via.reach() * lattice_direction(i, kDirections));
    }
  }
  return places;
}

}  // namespace crane_core
