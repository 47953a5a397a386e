#include "planner/map_routes.hpp"

#include <algorithm>

#include "search/map/taut_route.hpp"

namespace crane_core {
namespace {

// More would overrun a deadline.
constexpr int kLinesPerStep = 48;

// Pulls a chain of gates taut, and drops each corner that a free line can skip.
Task<Route> route_through(const Problem &problem, std::vector<Cell> gates, Vec3 from, Vec3 to,
                          Vec3 speed) {
  Route route = taut_route(gates, speed);
  // The map's rounding may have put a corner just out of reach.
  for (Vec3 &corner : route)
    corner = problem.machine().nearest_rest(snapped_to(to, snapped_to(from, corner)));
  route.front() = from;
  if (route.size() == 1) route.push_back(to);
  route.back() = to;
  size_t kept = 0;
  for (size_t at = 1; at + 1 < route.size(); ++at) {
    if (!is_line_free(problem, route[kept], route[at + 1])) route[++kept] = route[at];
    if (at % kLinesPerStep == 0) co_await kPause;
  }
  route[++kept] = to;
  route.resize(kept + 1);
  co_return route;
}

// From the search's start to that label.
std::vector<Cell> gates_to(const Wavefront &search, int label) {
  std::vector<Cell> gates;
  search.trace(label, gates);
  std::ranges::reverse(gates);
  return gates;
}

Vec3 nearest_on(const Route &route, const Vec3 &place) {
  Vec3 nearest = route.front();
  for (size_t i = 1; i < route.size(); ++i) {
    const Vec3 leg = route[i] - route[i - 1];
    const double share = (place - route[i - 1]).dot(leg) / (leg.squaredNorm() + kTinyLength);
    const Vec3 foot = route[i - 1] + std::clamp(share, 0.0, 1.0) * leg;
    if ((foot - place).squaredNorm() < (nearest - place).squaredNorm()) nearest = foot;
  }
  return nearest;
}

}  // namespace

Task<Route> any_route(const Problem &problem, FreeSpace *map, Vec3 from, Vec3 to) {
  // The target may be walled in, which a search from there sees at once. It gets one iteration in
  // this many.
  constexpr int kStepsPerBackwardStep = 6;
  if (is_line_free(problem, from, to)) co_return Route{from, to};
  if (map == nullptr) co_return Route();
  const Vec3 &speed = problem.machine().top_speed();
  Wavefront forward(problem, *map, from, to, speed, true);
  std::optional<Wavefront> backward;
  Wavefront *search = &forward;
  for (int steps = 1; search->step(kInfinity) && search->goal() == Wavefront::kNoLabel; ++steps) {
    co_await kPause;
    const bool turns_back = steps % kStepsPerBackwardStep == 0;
    if (turns_back && !backward) backward.emplace(problem, *map, to, from, speed, true);
    search = turns_back ? &*backward : &forward;
  }
  if (search->goal() == Wavefront::kNoLabel) co_return Route();
  std::vector<Cell> gates = gates_to(*search, search->goal());
  if (search != &forward) std::ranges::reverse(gates);
  co_return co_await route_through(problem, std::move(gates), from, to, speed);
}

MapRoutes::MapRoutes(const Problem &problem, FreeSpace &map, const Vec3 &from, const Vec3 &to,
                     const Vec3 &speed)
    : problem_(problem),
      map_(map),
      from_(from),
      to_(to),
      speed_(speed),
      forward_(problem, map, from, to, speed, false) {}

Task<Route> MapRoutes::shortest(int steps) {
  // Making the map can take without end, but a search on what is there soon finishes. So an
  // iteration counts by this share, or by the share of it that went on making the map.
  constexpr double kShareOfSearching = 0.2;
  double left = steps;
  for (uint64_t work = map_.work();
       forward_.step(kInfinity) && forward_.goal() == Wavefront::kNoLabel; work = map_.work()) {
    left -= std::clamp(static_cast<double>(map_.work() - work) / Wavefront::kWorkPerStep,
                       kShareOfSearching, 1.0);
    co_await kPause;
    if (left <= 0) co_return Route();
  }
  if (forward_.goal() == Wavefront::kNoLabel) {
    has_searched_ = true;
    co_return Route();
  }
  Route route =
      co_await route_through(problem_, gates_to(forward_, forward_.goal()), from_, to_, speed_);
  given_.push_back(route);
  co_return route;
}

Task<> MapRoutes::find_crossings(double bound, int steps) {
  // More would overrun a deadline.
  constexpr int kLabelsPerStep = 2048;
  if (!backward_) backward_.emplace(problem_, map_, to_, from_, speed_, false);
  Wavefront &backward = *backward_;
  while (forward_.step(bound) || backward.step(bound)) {
    co_await kPause;
    if (--steps <= 0) co_return;
  }
  const auto &ahead = forward_.labels();
  const auto &behind = backward.labels();
  for (int index = 0; index < std::ssize(ahead); ++index) {
    if ((index + 1) % kLabelsPerStep == 0) co_await kPause;
    const Wavefront::Label &label = ahead[index];
    if (!label.is_expanded) continue;
    const int other = backward.best_in(label.node);
    // A way that leaves a cell as it came has only been into a dead end.
    if (other == Wavefront::kNoLabel ||
        ahead[label.parent].node == behind[behind[other].parent].node) {
      continue;
    }
    const float cost =
        label.cost + forward_.cost_between(label, behind[other]) + behind[other].cost;
    if (cost > bound) continue;
    crossings_.push_back({cost, index, other});
    std::push_heap(crossings_.begin(), crossings_.end());
  }
  has_searched_ = true;
}

// A way through a place that sees a known route is most likely that route again.
bool MapRoutes::is_new(const Vec3 &place) const {
  return std::ranges::none_of(given_, [&](const Route &route) {
    return is_line_free(problem_, place, nearest_on(route, place));
  });
}

Task<Route> MapRoutes::another(double more, int steps) {
  // Shares of the shortest way's cost. The map's costs are this rough; and no route that is longer
  // by more than the second wins by gentler corners, unless the whole move is a few swings.
  constexpr double kRoughness = 0.02;
  constexpr double kLongestDetour = 0.15;
  constexpr double kSwingsOfDetour = 8;
  // Each is compared with every candidate.
  constexpr size_t kMostGiven = 48;
  if (has_no_more()) co_return Route();
  const double least = forward_.labels()[forward_.goal()].cost;
  const double most =
      kLongestDetour * least + kSwingsOfDetour * problem_.machine().swing_time(from_);
  // The map squares off a round load, which makes each wall that it crosses that much thicker.
  const Survey &survey = map_.survey();
  const double squaring = 2 * (survey.radius + survey.clearance) / speed_.head<2>().minCoeff();
  const double bound = (1 + kRoughness) * least + std::min(more + squaring, most);
  if (!has_searched_) co_await find_crossings(bound, steps);
  if (given_.size() >= kMostGiven) crossings_.clear();
  for (int tried = 1; !crossings_.empty() && tried <= steps * kLinesPerStep; ++tried) {
    std::pop_heap(crossings_.begin(), crossings_.end());
    const Crossing crossing = crossings_.back();
    crossings_.pop_back();
    if (crossing.cost > bound) crossings_.clear();
    if (tried % kLinesPerStep == 0) co_await kPause;
    const Wavefront::Label &ahead = forward_.labels()[crossing.forward];
    const Wavefront::Label &behind = backward_->labels()[crossing.backward];
    const Vec3 place = position_of(0.5F * (ahead.point + behind.point));
    if (crossing.cost > bound || !is_new(place)) continue;
    std::vector<Cell> gates = gates_to(forward_, crossing.forward);
    backward_->trace(crossing.backward, gates);
    Route route = co_await route_through(problem_, std::move(gates), from_, to_, speed_);
    given_.push_back(route);
    co_return route;
  }
  co_return Route();
}

}  // namespace crane_core
