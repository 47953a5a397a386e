#include "search/route.hpp"

#include <algorithm>

namespace crane_core {
namespace {

// Shares of a route's length, and of a corner's two legs. Smaller gains are not worth a collision
// check, and demanding larger ones leaves routes loose.
constexpr double kLeastShortcut = 1e-3;
constexpr double kLeastPerturbationGain = 2e-3;
// Of the time along a corner's two legs. Larger moves mostly hit something.
constexpr double kLargestPerturbation = 0.3;

}  // namespace

double RouteShaper::time(const Route &route) const {
  double sum = 0;
  for (size_t i = 1; i < route.size(); ++i) sum += time(route[i - 1], route[i]);
  return sum;
}

double RouteShaper::length(const Route &route) const {
  double sum = 0;
  for (size_t i = 1; i < route.size(); ++i) sum += length(route[i - 1], route[i]);
  return sum;
}

RouteShaper::Place RouteShaper::place_at(const Route &route, double length_so_far) const {
  for (size_t leg = 0; leg + 1 < route.size(); ++leg) {
    const double whole = length(route[leg], route[leg + 1]);
    if (length_so_far < whole) {
      return {leg,
              point_on_line(problem_.machine(), route[leg], route[leg + 1], length_so_far / whole)};
    }
    length_so_far -= whole;
  }
  return {route.size() - 2, route.back()};
}

bool RouteShaper::is_free(const Route &route) const {
  for (size_t i = 1; i < route.size(); ++i) {
    if (!is_line_free(problem_, route[i - 1], route[i])) return false;
  }
  return true;
}

void RouteShaper::drop_corners(Route &route) const {
  size_t kept = 0;
  for (size_t at = 0; at + 1 < route.size();) {
    size_t next = route.size() - 1;
    // Long routes are probed in steps of an eighth of what is left, not corner by corner.
    while (next > at + 1 && !is_line_free(problem_, route[at], route[next]))
      next -= 1 + (next - at) / 8;
    route[++kept] = route[next];
    at = next;
  }
  route.resize(kept + 1);
}

void RouteShaper::shortcut(Route &route, Random &random, int attempts) const {
  const Machine &machine = problem_.machine();
  Route old_part;
  Route new_part;
  for (int attempt = 0; attempt < attempts && route.size() > 2; ++attempt) {
    // Around a corner, at any scale but the very small ones, which have little to gain.
    const size_t corner = 1 + random.below(route.size() - 2);
    double middle = 0;
    for (size_t i = 0; i < corner; ++i) middle += length(route[i], route[i + 1]);
    const double whole = length(route);
    const double scale = whole * square(random.between(0.15, 1));
    const Place from = place_at(route, std::max(0.0, middle - scale * random.unit()));
    const Place to = place_at(route, middle + scale * random.unit());
    if (from.leg >= to.leg) continue;

    const auto first = route.begin() + static_cast<ptrdiff_t>(from.leg) + 1;
    const auto last = route.begin() + static_cast<ptrdiff_t>(to.leg) + 1;
    old_part.assign(1, from.position);
    old_part.insert(old_part.end(), first, last);
    old_part.push_back(to.position);
    const double old_length = length(old_part);

    // Three times in five, straighten one axis alone: a route can often sink where it cannot turn.
    const size_t axis = random.below(5);
    if (axis < 3) {
      new_part = old_part;
      Route drives = coordinates_along(machine, old_part);
      double so_far = 0;
      for (size_t i = 1; i + 1 < old_part.size(); ++i) {
        so_far += length(old_part[i - 1], old_part[i]);
        const Vec3 straight = drives[0] + (drives.back() - drives[0]) * (so_far / old_length);
        drives[i][static_cast<int>(axis)] = straight[static_cast<int>(axis)];
        new_part[i] = machine.from_drive_space(drives[i]);
      }
    } else {
      new_part = {from.position, to.position};
    }
    if (length(new_part) > old_length - kLeastShortcut * whole || !is_free(new_part)) continue;
    route.insert(route.erase(first, last), new_part.begin(), new_part.end());
    route.erase(std::unique(route.begin(), route.end()), route.end());
  }
}

void RouteShaper::perturb(Route &route, Random &random, int attempts) const {
  const Machine &machine = problem_.machine();
  const Vec3 speed = drive_speeds(machine);
  for (int attempt = 0; attempt < attempts && route.size() > 2; ++attempt) {
    const size_t corner = 1 + random.below(route.size() - 2);
    const Vec3 &before = route[corner - 1];
    const Vec3 &after = route[corner + 1];
    const double old_length = length(before, route[corner]) + length(route[corner], after);
    // Along one axis, since that is how a corner slides along the edge of a box.
    const auto axis = static_cast<int>(random.below(3));
    Vec3 moved = machine.to_drive_space(route[corner]);
    moved[axis] += speed[axis] * old_length *
                   random.between(-kLargestPerturbation, kLargestPerturbation) * random.unit();
    moved = machine.nearest_rest(machine.from_drive_space(moved));
    if (length(before, moved) + length(moved, after) < (1 - kLeastPerturbationGain) * old_length &&
        moved != before && moved != after && is_line_free(problem_, before, moved) &&
        is_line_free(problem_, moved, after)) {
      route[corner] = moved;
    }
  }
}

bool RouteShaper::is_same_way(const Route &a, const Route &b) const {
  // Fewer lines miss a thin pillar between the two, and more slow down every comparison.
  constexpr size_t kLeastLooks = 24;
  const size_t looks = std::max(kLeastLooks, 2 * std::min(a.size(), b.size()));
  const Route on_a = evenly_spaced(a, looks);
  const Route on_b = evenly_spaced(b, looks);
  const double step = length(a) / static_cast<double>(looks);
  // Whichever is behind catches up, so that a long route's small detours do not add up to a lag.
  for (size_t i = 0, j = 0; i < looks && j < looks;) {
    const double both = length(on_a[i + 1], on_b[j + 1]);
    const double only_a = length(on_a[i + 1], on_b[j]);
    const double only_b = length(on_a[i], on_b[j + 1]);
    const double least = std::min({both, only_a, only_b});
    if (least == both || least == only_a) ++i;
    if (least == both || least != only_a) ++j;
    if (time(on_a[i], on_b[j]) > step && !are_in_sight(problem_, on_a[i], on_b[j])) return false;
  }
  return true;
}

Route RouteShaper::evenly_spaced(const Route &route, size_t parts) const {
  const double step = length(route) / static_cast<double>(parts);
  Route places = {route.front()};
  double before = 0;
  for (size_t i = 1; i < route.size(); ++i) {
    const double leg = length(route[i - 1], route[i]);
    while (places.size() < parts && step * static_cast<double>(places.size()) < before + leg) {
      const double share = (step * static_cast<double>(places.size()) - before) / leg;
      places.emplace_back(point_on_line(problem_.machine(), route[i - 1], route[i], share));
    }
    before += leg;
  }
  places.resize(parts + 1, route.back());
  return places;
}

bool are_in_sight(const Problem &problem, const Vec3 &a, const Vec3 &b) {
  const Machine &machine = problem.machine();
  const Vec3 inset = 0.2 * drive_step(machine, a, b);
  return is_line_free(problem, stepped(machine, a, inset), stepped(machine, b, -inset));
}

Route route_along(const Trajectory &trajectory) {
  // With fewer, the chords would cut through what the curve goes round.
  constexpr double kLeastPoints = 24;
  Route route;
  for (const Piece &piece : trajectory.pieces()) {
    const int parts = 1 + static_cast<int>(kLeastPoints * piece.duration / trajectory.duration());
    for (int i = 0; i < parts; ++i) route.push_back(piece.position(piece.duration * i / parts));
  }
  route.push_back(trajectory.position(kInfinity));
  return route;
}

}  // namespace crane_core
