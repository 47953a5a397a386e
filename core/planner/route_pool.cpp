#include "planner/route_pool.hpp"

#include <algorithm>
#include <utility>

#include "refinement/guide.hpp"

namespace crane_core {
namespace {

// Rounds of so many tries each, one round to an iteration. With fewer, routes are ranked by how
// lucky their shortening was; refinement finishes the job anyway, so more only cost time.
constexpr int kShorteningRounds = 3;
constexpr int kRoundsIfTaut = 1;
constexpr int kShortcuts = 16;
constexpr int kPerturbations = 24;
// Of a long route, in one round. More would overrun a deadline.
constexpr size_t kCornersPerRound = 32;
// A route must take less than this share of a tried one's time to be tried along the same way.
// Nearer to 1, the same optimum would be refined again and again.
constexpr double kSameGain = 0.97;
// Starting, turning and stopping are taken to cost a route at least this share of the least seen.
// More would rule out straighter routes that could win, and less would refine hopeless ones.
constexpr double kOverheadShare = 0.5;

// What each rail averages from rest to rest, over the time that the slower of them needs.
Vec3 mean_speeds(const Machine &machine, const Vec3 &from, const Vec3 &to) {
  const Eigen::Array2d top = machine.top_speed().head<2>();
  const Eigen::Array2d acceleration = machine.steady_acceleration().head<2>();
  const Eigen::Array2d distance = (to - from).head<2>().cwiseAbs();
  const Eigen::Array2d peak = top.min((distance * acceleration).sqrt()).max(kTinyLength);
  const double time =
      std::max((distance / peak + peak / acceleration).maxCoeff(), machine.swing_time(from));
  const Eigen::Array2d reached = top.min(acceleration * time / 2);
  const Eigen::Array2d mean = reached * (1 - reached / (acceleration * time));
  return {mean.x(), mean.y(), machine.top_speed().z()};
}

}  // namespace

RoutePool::RoutePool(const Problem &problem, FreeSpace *map, const Vec3 &from, const Vec3 &to)
    : problem_(problem),
      shaper_(problem),
      rrt_connect_(problem),
      from_(from),
      to_(to),
      is_direct_(is_line_free(problem, from, to)) {
  if (is_direct_ && from != to) entries_.push_back({{from, to}, shaper_.time(from, to), false});
  if (is_direct_ || map == nullptr) return;
  const Vec3 &top_speed = problem.machine().top_speed();
  map_routes_.emplace(problem, *map, from, to, top_speed);
  // Share of top speed. Above it, ramps seldom change which way is best.
  constexpr double kMostlyRamping = 0.7;
  const Vec3 speeds = mean_speeds(problem.machine(), from, to);
  if ((speeds.array() < kMostlyRamping * top_speed.array()).any())
    routes_at_mean_speeds_.emplace(problem, *map, from, to, speeds);
}

double RoutePool::longest_for(double cost) const {
  return cost - (least_overhead_ < kInfinity ? kOverheadShare * least_overhead_ : 0);
}

// Refinement waits for the shortest route only for about as long as refining this one would take.
Task<> RoutePool::begin_with(const Route &route, Random &random) {
  constexpr size_t kLeastSteps = 24;
  constexpr size_t kStepsPerCorner = 3;
  if (std::exchange(has_begun_, true)) co_return;
  co_await find_shortest(static_cast<int>(kLeastSteps + kStepsPerCorner * route.size()), random);
}

Task<> RoutePool::find_shortest(int steps, Random &random) {
  if (!map_routes_ || map_routes_->has_settled_shortest()) co_return;
  Route route = co_await map_routes_->shortest(steps);
  shortest_time_ = shaper_.time(route);
  co_await shorten_and_enter(std::move(route), kRoundsIfTaut, random);
}

// While the rails gather speed the hoist has time to spare, so a way over the top may win that is
// far too long at top speeds.
Task<> RoutePool::find_at_mean_speeds(int steps) {
  Route route = co_await routes_at_mean_speeds_->shortest(steps);
  if (routes_at_mean_speeds_->has_settled_shortest()) routes_at_mean_speeds_.reset();
  if (route.size() < 2) co_return;
  const double time = std::min(shaper_.time(route), shortest_time_);
  entries_.push_back({std::move(route), time, false});
}

Task<> RoutePool::shorten_and_enter(Route route, int rounds, Random &random) {
  route.erase(std::unique(route.begin(), route.end()), route.end());
  if (route.size() < 2) co_return;
  for (int round = 0; round < rounds; ++round) {
    Route shorter = {route.front()};
    for (std::span<const Vec3> left = route; left.size() > 1;) {
      const size_t count = std::min(left.size(), kCornersPerRound);
      Route part(left.begin(), left.begin() + static_cast<ptrdiff_t>(count));
      shaper_.shortcut(part, random, kShortcuts);
      shaper_.drop_corners(part);
      shaper_.perturb(part, random, kPerturbations);
      shorter.insert(shorter.end(), part.begin() + 1, part.end());
      left = left.subspan(count - 1);
      co_await kPause;
    }
    route = std::move(shorter);
  }
  enter(std::move(route));
  co_await kPause;
}

Task<> RoutePool::add(Route route, Random &random) {
  if (is_direct_) co_return;
  co_await begin_with(route, random);
  const auto is_better = [&](const Entry &entry) {
    return !entry.is_taken && entry.time <= shaper_.time(route) &&
           shaper_.is_same_way(entry.route, route);
  };
  if (route.size() < 2 || std::ranges::any_of(entries_, is_better)) co_return;
  co_await shorten_and_enter(std::move(route), kShorteningRounds, random);
}

Task<> RoutePool::adapt(Route route, Random &random) {
  co_await begin_with(route, random);
  route.back() = to_;
  size_t first = route.size() - 1;
  while (!is_line_free(problem_, from_, route[first])) {
    if (first == 0 || !is_line_free(problem_, route[first - 1], route[first])) co_return;
    --first;
  }
  route.erase(route.begin(), route.begin() + static_cast<ptrdiff_t>(first));
  route.insert(route.begin(), from_);
  co_await add(std::move(route), random);
}

std::vector<Route> RoutePool::untaken() const {
  // More would take a later search too long to adapt.
  constexpr size_t kMost = 3;
  std::vector<const Entry *> entries;
  for (const Entry &entry : entries_) {
    if (!entry.is_taken) entries.push_back(&entry);
  }
  std::ranges::stable_sort(entries, {}, &Entry::time);
  std::vector<Route> routes;
  for (size_t i = 0; i < std::min(kMost, entries.size()); ++i) routes.push_back(entries[i]->route);
  return routes;
}

void RoutePool::enter(Route route) {
  // Only the shortest are ever taken, and each one kept must be compared with every newcomer.
  constexpr size_t kMostEntries = 16;
  const double time = shaper_.time(route);
  for (Entry &entry : entries_) {
    // One way can hold several optima, so a clearly shorter route gets its own try.
    if (entry.is_taken && time < kSameGain * entry.time) continue;
    if (!shaper_.is_same_way(entry.route, route)) continue;
    Entry &slot = entry.is_taken ? lookalike_ : entry;
    if (time < slot.time) slot = {std::move(route), time, false};
    return;
  }
  entries_.push_back({std::move(route), time, false});
  if (entries_.size() <= kMostEntries) return;
  entries_.erase(std::max_element(entries_.begin(), entries_.end(),
                                  [](const Entry &a, const Entry &b) { return a.time < b.time; }));
}

// Sampling may yet find what the map leaves out: a very narrow passage, or one more way over a top.
Task<> RoutePool::find(double cost, int steps, Random &random) {
  if (map_routes_ && !map_routes_->has_no_more()) {
    // Few at first, which leaves time for sampled routes where the map is slow to make; but ever
    // more, so that it has had its say before the contest ends.
    constexpr int kMapStepsPerFind = 4;
    const int map_steps = kMapStepsPerFind * ++finds_;
    if (map_routes_->has_settled_shortest()) {
      if (routes_at_mean_speeds_) co_await find_at_mean_speeds(map_steps);
      Route route = co_await map_routes_->another(longest_for(cost) - shortest_time_, map_steps);
      const bool has_found = !route.empty();
      co_await shorten_and_enter(std::move(route), kRoundsIfTaut, random);
      if (has_found) co_return;
    } else {
      co_await find_shortest(map_steps, random);
    }
  }
  rrt_connect_.begin(from_, to_, longest_for(cost), random);
  for (int step = 0; step < steps; ++step) {
    std::optional<Route> route = rrt_connect_.step(random);
    co_await kPause;
    if (!route) continue;
    co_await shorten_and_enter(std::move(*route), kShorteningRounds, random);
    break;
  }
}

std::optional<Route> RoutePool::take_promising(double cost) {
  Entry *best = nullptr;
  for (Entry &entry : entries_) {
    if (!entry.is_taken && entry.time < (best != nullptr ? best->time : longest_for(cost))) {
      best = &entry;
    }
  }
  if (best == nullptr) return std::nullopt;
  best->is_taken = true;
  return best->route;
}

std::optional<Route> RoutePool::take_lookalike(double cost) {
  Entry entry = std::exchange(lookalike_, {{}, kInfinity, false});
  if (!(entry.time < longest_for(cost))) return std::nullopt;
  return std::move(entry.route);
}

Trajectory RoutePool::guide_for(const Route &route, const FlatState &start,
                                const FlatState &target) const {
  return guide_along(problem_.machine(), route, start, target);
}

void RoutePool::note_refined(const Trajectory &motion, double cost) {
  if (cost == kInfinity) return;
  Route route = route_along(motion);
  const double time = shaper_.time(route);
  least_overhead_ = std::min(least_overhead_, cost - time);
  entries_.push_back({std::move(route), time, true});
}

}  // namespace crane_core
