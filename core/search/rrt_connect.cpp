#include "search/rrt_connect.hpp"

#include <algorithm>

#include "search/informed_region.hpp"

namespace crane_core {
namespace {

// More would overrun a deadline.
constexpr int kSamplesPerStep = 8;
// Bounds the memory of a hopeless search. With fewer, it would start over too soon in a maze.
constexpr size_t kMostPoints = 30000;

}  // namespace

KdTree<3>::Key RrtConnect::key_of(const Vec3 &position) const {
  const Machine &machine = problem_.machine();
  const Vec3 times = drive_step(machine, ends_[0], position).cwiseQuotient(drive_speeds(machine));
  return {static_cast<float>(times.x()), static_cast<float>(times.y()),
          static_cast<float>(times.z())};
}

NodeId RrtConnect::add(Side &side, const Vec3 &position, NodeId parent) const {
  side.points.push_back(position);
  side.parents.push_back(parent);
  side.index.add(key_of(position));
  return static_cast<NodeId>(side.points.size() - 1);
}

Neighbours RrtConnect::nearest(const Side &side, const Vec3 &position, int count) const {
  // Points looked at. Fewer give poorer neighbours, and more slow down each sample.
  constexpr int kEffort = 128;
  const auto near = [&](const KdTree<3>::Key &key) {
    return side.index.nearest(key, count, kEffort, [](NodeId) { return true; });
  };
  KdTree<3>::Key key = key_of(position);
  const Neighbours found = near(key);
  if (!problem_.machine().ratings().is_endless) return found;
  // The keys end half a turn from the start, and the nearest may lie across that cut.
  key[0] -= static_cast<float>(std::copysign(kTurn / drive_speeds(problem_.machine()).x(), key[0]));
  const Neighbours across = near(key);
  const auto distance = [&](const Neighbours &all) {
    return shaper_.length(side.points[all.ids()[0]], position);
  };
  return distance(across) < distance(found) ? across : found;
}

// As far towards a point as is free, roughly. Returns the new point, if any.
NodeId RrtConnect::advance(Side &side, NodeId from, const Vec3 &towards, Random &random) const {
  const Vec3 start = side.points[from];
  const Machine &machine = problem_.machine();
  Vec3 way = drive_step(machine, start, machine.nearest_rest(towards));
  // Each try is about 0.4 as long as the last, so a fourth would hardly get anywhere. The shares
  // are random, so that repeated tries end at different points.
  constexpr int kAttempts = 3;
  for (int attempt = 0; attempt < kAttempts && !way.isZero(0); ++attempt) {
    const Vec3 end = stepped(machine, start, way);
    if (is_line_free(problem_, start, end)) return add(side, end, from);
    way *= random.between(0.2, 0.6);
  }
  return kNoNode;
}

void RrtConnect::begin(const Vec3 &from, const Vec3 &to, double longest, Random &random) {
  ends_ = {from, to};
  longest_ = longest;
  samples_ = 0;
  restart(random);
}

void RrtConnect::restart(Random &random) {
  const double top = problem_.machine().workspace().high.z();
  for (int end = 0; end < 2; ++end) {
    Side &side = sides_[end];
    side.points.clear();
    side.parents.clear();
    side.index.clear();
    add(side, ends_[end], kNoNode);
    // Straight up is the way out of a slot and off a stack.
    if (longest_ == kInfinity || random.chance(0.5)) {
      advance(side, 0, {ends_[end].x(), ends_[end].y(), top}, random);
    }
  }
}

Route RrtConnect::joined(NodeId from_start, NodeId from_end) const {
  Route route;
  for (NodeId id = from_start; id != kNoNode; id = sides_[0].parents[id]) {
    route.push_back(sides_[0].points[id]);
  }
  std::reverse(route.begin(), route.end());
  for (NodeId id = from_end; id != kNoNode; id = sides_[1].parents[id]) {
    route.push_back(sides_[1].points[id]);
  }
  shaper_.drop_corners(route);
  return route;
}

// As an operator would: up, in or out as little as will do, and round. Samples give a far longer
// route, and often go the long way round first.
std::optional<Route> RrtConnect::try_plain_routes() const {
  constexpr std::array kLifts = {0.0, 0.06, 0.2, 0.5, 1.0};  // shares of the way up
  constexpr std::array kShifts = {0.0, 0.08, -0.08, 0.22, -0.22, 0.7, -0.7};  // of the second range
  // Share of a range. At the very ends of its ranges a crane cannot slew.
  constexpr double kFromEnds = 0.03;
  const Machine &machine = problem_.machine();
  const Vec3 size = machine.ratings().drive_range.size();
  const Box range =
      machine.ratings().drive_range.grown(Vec3(0, -kFromEnds * size.y(), -kFromEnds * size.z()));
  const std::array drives = {machine.to_drive_space(ends_[0]), machine.to_drive_space(ends_[1])};
  struct Plain {
    double time;
    std::array<Vec3, 2> turns;  // between which it slews, in drive space
  };
  std::vector<Plain> all;
  for (const double lift : kLifts) {
    for (const double shift : kShifts) {
      Plain &plain = all.emplace_back(Plain{0, drives});
      for (const size_t end : {0, 1}) {
        Vec3 &turn = plain.turns[end];
        turn = range.clamp(turn + shift * size.y() * Vec3::UnitY());
        turn.z() = std::lerp(turn.z(), range.high.z(), lift);
        plain.time += drive_time(machine, turn - drives[end]);
      }
      plain.time += drive_time(machine, coordinate_step(machine, plain.turns[0], plain.turns[1]));
    }
  }
  std::ranges::stable_sort(all, {}, &Plain::time);

  for (const Plain &plain : all) {
    const auto turn = [&](size_t end) { return machine.from_drive_space(plain.turns[end]); };
    const auto above = [&](size_t end) {
      return machine.from_drive_space({drives[end].x(), drives[end].y(), plain.turns[end].z()});
    };
    if (!is_line_free(problem_, turn(0), turn(1))) continue;
    Route route = {ends_[0], above(0), turn(0), turn(1), above(1), ends_[1]};
    const auto is_same = [&](const Vec3 &a, const Vec3 &b) {
      return (a - b).norm() <= machine.slop();
    };
    route.erase(std::unique(route.begin(), route.end(), is_same), route.end());
    route.back() = ends_[1];
    if (route.size() < 2 || !shaper_.is_free(route)) continue;
    shaper_.drop_corners(route);
    return route;
  }
  return std::nullopt;
}

std::optional<Route> RrtConnect::step(Random &random) {
  if (samples_ == 0 && is_line_free(problem_, ends_[0], ends_[1])) return Route{ends_[0], ends_[1]};
  if (problem_.machine().ratings().is_curved && !std::exchange(has_tried_plain_, true)) {
    if (std::optional<Route> route = try_plain_routes()) return route;
  }
  // Without a bound, look ever farther, so that a short move in a large site starts nearby.
  // Widening sooner wastes samples far away, and later delays a long detour.
  constexpr double kFirstReach = 1.5;  // times the direct move
  constexpr double kSamplesPerWidening = 8;
  constexpr double kSpareTime = 4;  // swing times, so that a tiny move has room too
  const double direct =
      shaper_.time(ends_[0], ends_[1]) + kSpareTime * problem_.machine().swing_time(ends_[0]);
  // The reach is drawn anew each step, with the near ones likeliest.
  const double growth =
      kFirstReach + square(random.unit()) * static_cast<double>(samples_) / kSamplesPerWidening;
  const InformedRegion region(problem_.machine(), ends_[0], ends_[1],
                              longest_ < kInfinity ? longest_ : direct * growth);

  for (int i = 0; i < kSamplesPerStep; ++i, ++samples_) {
    // Half of the samples alternate. The rest go to the smaller side, which may be walled in.
    const bool end_is_smaller = sides_[1].points.size() < sides_[0].points.size();
    const bool from_end = samples_ % 4 < 2 ? samples_ % 2 == 1 : end_is_smaller;
    Side &side = sides_[from_end ? 1 : 0];
    Side &other = sides_[from_end ? 0 : 1];
    if (side.points.size() + other.points.size() > kMostPoints) restart(random);
    const Machine &machine = problem_.machine();
    auto sample = region.sample(random);
    if (!sample) continue;
    const NodeId near = nearest(side, machine.from_drive_space(*sample), 1).ids()[0];
    // Aisles and doorways mostly run along the axes, so some moves keep an axis or two still.
    // With more of those, diagonal passages would be found late.
    if (random.chance(0.4)) {
      for (int kept = 0; kept < 2; ++kept) {
        const auto axis = static_cast<int>(random.below(3));
        (*sample)[axis] = machine.to_drive_space(side.points[near])[axis];
      }
    }
    const NodeId added = advance(side, near, machine.from_drive_space(*sample), random);
    if (added == kNoNode) continue;

    const Vec3 position = side.points[added];
    const Neighbours across = nearest(other, position, 2);
    for (const NodeId id : across.ids()) {
      if (!is_line_free(problem_, other.points[id], position)) continue;
      return from_end ? joined(id, added) : joined(added, id);
    }
    // The whole way is blocked, so the other side tries a part of it.
    const Vec3 start = other.points[across.ids()[0]];
    advance(other, across.ids()[0],
            point_on_line(machine, start, position, random.between(0.3, 0.8)), random);
  }
  return std::nullopt;
}

}  // namespace crane_core
