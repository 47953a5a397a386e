#include "planner/tour_pool.hpp"

#include <algorithm>
#include <utility>

#include "refinement/guide.hpp"

namespace crane_core {

TourPool::TourPool(const Problem &problem, FreeSpace *map, Itinerary itinerary,
                   std::span<const Vec3> places)
    : problem_(problem), shaper_(problem), itinerary_(std::move(itinerary)) {
  Vec3 from = itinerary_.rise.back();
  const auto go_to = [&](const Vec3 &to) {
    Section &section = sections_.emplace_back(Section{from, to, nullptr});
    if (is_line_free(problem, from, to)) {
      section.best = section.tried = {from, to};
    } else {
      section.pool = std::make_unique<RoutePool>(problem, map, from, to);
    }
    from = to;
  };
  const size_t count = itinerary_.via.size();
  for (size_t i = 0; i < count; ++i) {
    const Via &via = itinerary_.via[i];
    const bool is_known = count - i <= places.size();
    const std::vector<Vec3> free =
        is_known ? std::vector{places[places.size() - (count - i)]}
                 : places_in(problem, via, from, place_after(itinerary_, i), 1);
    go_to(free.empty() ? via.center : free.front());
  }
  go_to(itinerary_.descent.front());
}

bool TourPool::is_direct() const {
  return std::ranges::none_of(sections_, [](const Section &each) { return each.pool != nullptr; });
}

Task<> TourPool::add(Route route, Random &random) {
  auto first = route.begin();
  for (Section &section : sections_) {
    const auto distance = [&](const Vec3 &corner) { return (corner - section.to).norm(); };
    const auto last = std::ranges::min_element(first, route.end(), {}, distance);
    if (section.pool) {
      Route part(first, last + 1);
      part.push_back(section.to);
      co_await section.pool->adapt(std::move(part), random);
    }
    first = last;
  }
}

// A section's share of the cost is unknown, so it competes with the route that it has now.
double TourPool::longest_for(const Section &section) const {
  // A longer route may still win by gentler corners, but seldom beyond this factor.
  constexpr double kLongest = 1.1;
  return section.best.empty() || least_cost_ == kInfinity ? kInfinity
                                                          : kLongest * shaper_.time(section.best);
}

Task<> TourPool::find(double /*cost*/, int steps, Random &random) {
  for (Section &section : sections_) {
    if (section.pool) co_await section.pool->find(longest_for(section), steps, random);
  }
}

Route TourPool::tour_of_tried() const {
  Route route = itinerary_.rise;
  for (const Section &section : sections_) {
    route.insert(route.end(), section.tried.begin(), section.tried.end());
  }
  route.insert(route.end(), itinerary_.descent.begin(), itinerary_.descent.end());
  route.erase(std::unique(route.begin(), route.end()), route.end());
  return route;
}

// Shorter routes are tried all at once, and longer ones singly, so that a loss cannot hide a gain.
std::optional<Route> TourPool::take_promising(double /*cost*/) {
  bool is_new = !has_taken_any_;
  for (Section &section : sections_) {
    section.tried = section.best;
    if (!section.pool) continue;
    const double to_beat = section.best.empty() ? kInfinity : shaper_.time(section.best);
    if (std::optional<Route> route = section.pool->take_promising(to_beat)) {
      section.tried = std::move(*route);
      if (section.best.empty()) section.best = section.tried;
      is_new = true;
    }
  }
  if (std::ranges::any_of(sections_, &Route::empty, &Section::tried)) return std::nullopt;
  for (Section &section : sections_) {
    if (is_new || !section.pool) continue;
    if (std::optional<Route> route = section.pool->take_promising(longest_for(section))) {
      section.tried = std::move(*route);
      is_new = true;
    }
  }
  if (!is_new) return std::nullopt;
  has_taken_any_ = is_on_trial_ = true;
  return tour_of_tried();
}

std::optional<Route> TourPool::take_lookalike(double /*cost*/) {
  if (!has_taken_any_) return std::nullopt;
  for (Section &section : sections_) {
    if (!section.pool) continue;
    if (std::optional<Route> route = section.pool->take_lookalike(shaper_.time(section.best))) {
      section.tried = std::move(*route);
      is_on_trial_ = true;
    }
  }
  return is_on_trial_ ? std::optional(tour_of_tried()) : std::nullopt;
}

// The guide comes to rest at each end of a column and at each sharp turn through a via point, since
// the spline would cut those corners by far more than the rules allow.
Trajectory TourPool::guide_for(const Route &route, const FlatState &start,
                               const FlatState &target) const {
  // The change in an axis's velocity, in top speeds. A gentler turn is better taken at full pace.
  constexpr double kSharpTurn = 0.8;
  const Machine &machine = problem_.machine();
  const auto pace_into = [&](size_t corner) {
    const Vec3 &from = route[corner - 1];
    return Vec3(drive_step(machine, from, route[corner]).cwiseQuotient(drive_speeds(machine)) /
                shaper_.time(from, route[corner]));
  };
  const auto rests_at = [&](size_t corner) {
    const Vec3 &place = route[corner];
    if (place == itinerary_.rise.back() || place == itinerary_.descent.front()) return true;
    return std::ranges::count(sections_, place, &Section::to) > 0 &&
           (pace_into(corner + 1) - pace_into(corner)).cwiseAbs().maxCoeff() > kSharpTurn;
  };
  Trajectory guide;
  for (size_t first = 0, last = 1; last < route.size(); ++last) {
    const bool is_end = last + 1 == route.size();
    if (!is_end && !rests_at(last)) continue;
    guide.append(guide_along(machine, std::span(route).subspan(first, last + 1 - first),
                             first == 0 ? start : FlatState::at_rest(route[first]),
                             is_end ? target : FlatState::at_rest(route[last])));
    first = last;
  }
  return guide;
}

void TourPool::note_refined(const Trajectory & /*motion*/, double cost) {
  if (!std::exchange(is_on_trial_, false) || cost > least_cost_) return;
  least_cost_ = cost;
  for (Section &section : sections_) section.best = section.tried;
}

std::vector<Route> TourPool::untaken() const {
  Route route = itinerary_.rise;
  bool has_any = false;
  for (const Section &section : sections_) {
    const std::vector<Route> spare = section.pool ? section.pool->untaken() : std::vector<Route>();
    has_any = has_any || !spare.empty();
    const Route &part = spare.empty() ? section.best : spare.front();
    route.insert(route.end(), part.begin(), part.end());
  }
  return has_any ? std::vector<Route>(1, route) : std::vector<Route>();
}

}  // namespace crane_core
