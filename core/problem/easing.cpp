#include "problem/easing.hpp"

#include <algorithm>
#include <optional>
#include <queue>
#include <utility>

#include "problem/clearance_rule.hpp"

namespace crane_core {
namespace {

// The zone's radius, in clearances. Part of the library's contract.
constexpr double kZoneRadius = 2;
// Metres of gap for each metre that a part stands out of an easing's plane. With much more, a flat
// wall whose vertices were rounded to floats would not count as flat. With much less, a wall that
// rises from an eased floor would be eased too.
constexpr double kProtrusionSlope = 100;

// Metres of gap for each metre that the payload moves. A part that gains less, such as a jib over a
// roof, gets a zone that spans any crane's reach all the same.
constexpr double kLeastLeverage = 1e-4;

// In slops: more than a resting load may have sunk in, and far less than any real gap.
constexpr double kNudge = 4;

// Without a clearance a zone would have no width, yet a load sunk in by rounding must get out.
double zone_radius(double clearance) { return clearance > 0 ? kZoneRadius * clearance : kInfinity; }

Easing easing_for(double clearance, const Vec3 &position, EasedPlace place, const ConvexPart &part,
                  const Vec3 &normal, double gap) {
  return {place,
          position,
          zone_radius(clearance),
          kPayloadAndRope,
          Easing::Scope::kOneObstacle,
          part.id,
          part.id,
          normal,
          part.solid.extent(normal),
          kInfinity,
          gap};
}

// Finds the surfaces that a payload is near, among the parts of all assemblies at once. The nearest
// part gives a plane that covers those flush with it or behind it, then the nearest part that is
// left gives the next plane, and so on.
class SurfaceFinder {
 public:
  SurfaceFinder(const Machine &machine, const World &world, double clearance, const FlatState &end,
                EasedPlace place)
      : machine_(machine),
        world_(world),
        clearance_(clearance),
        position_(end.position()),
        payload_(machine, machine.bodies()[kPayloadBody], end),
        place_(place),
        tolerance_(machine.length_tolerance()) {}

  void add(const Obstacle &assembly) { push_node(assembly, BoxTree::kRoot, 0); }

  std::vector<Easing> find() && {
    bool is_blocked = false;
    while (!queue_.empty() && !is_blocked) {
      const Candidate next = queue_.top();
      queue_.pop();
      if (is_behind_a_plane(next.part)) continue;
      if (next.part.part == ConvexPart::kGroup || next.part.has_several_voxels()) {
        open(next);
      } else {
        is_blocked = !cover(next);
      }
    }
    const double ceiling = easings_.empty() ? 0 : height_that_lifts_clear();
    for (Easing &easing : easings_) easing.ceiling = ceiling;
    return std::move(easings_);
  }

 private:
  // A node of a hierarchy as a box, a block of voxels, or a single part.
  struct Candidate {
    double order;
    Vec3 normal;
    const Obstacle *obstacle;
    BoxTree::NodeId node;
    int depth;
    ConvexPart part;

    bool operator<(const Candidate &other) const { return order > other.order; }
  };

  // A sharp-edged payload that touches a surface has many planes to choose from, and which it got
  // would depend on the order of the parts. A little smaller and higher, it has one.
  Separation separation_when_nudged(const ConvexPart &part) const {
    const Payload &payload = machine_.payload();
    const double nudge = payload.radius < kNudge * machine_.slop() ? kNudge * machine_.slop() : 0;
    const Vec3 center = position_ + Vec3(0, 0, nudge / 2);
    Sweep sweep = payload_.sweep();
    Convex box = machine_.bodies()[kPayloadBody].shape.solid;
    sweep.points = {&center, 1};
    if (sweep.shape != nullptr) sweep.shape = &box;
    for (Vec3 *half : {&sweep.half_size, &box.half_size}) *half = (half->array() - nudge).max(0);
    Separation found = separate(part.solid, sweep, outward_hint(part, center), kInfinity,
                                -kInfinity, kSeparationPrecision * tolerance_);
    found.gap -= payload.radius;
    return found;
  }

  void push(const Obstacle &obstacle, const ConvexPart &part, BoxTree::NodeId node, int depth) {
    if (!part.bounds.overlaps(reach_at(position_))) return;
    const Separation found = separation_when_nudged(part);
    if (found.gap > clearance_ + 3 * kNudge * machine_.slop())
      return;  // more than the nudge can add
    // Deeper ones win ties, or every part of a flat floor would be opened before the first counts.
    queue_.push({found.gap - depth * tolerance_ / 4, found.normal, &obstacle, node, depth, part});
  }

  void push_node(const Obstacle &obstacle, BoxTree::NodeId node, int depth) {
    ConvexPart group = obstacle.whole();
    obstacle.shape_group(node, Placement(obstacle.whole().solid), group);
    push(obstacle, group, node, depth);
  }

  void open(const Candidate &candidate) {
    const Obstacle &obstacle = *candidate.obstacle;
    const BoxTree &tree = obstacle.assembly()->tree();
    const int depth = candidate.depth + 1;
    if (candidate.part.part != ConvexPart::kGroup) {
      for (const ConvexPart &half : candidate.part.halves()) push(obstacle, half, 0, depth);
    } else if (tree.is_leaf(candidate.node)) {
      ConvexPart part = obstacle.whole();
      for (const uint32_t number : tree.numbers(candidate.node)) {
        obstacle.shape_part(number, Placement(obstacle.whole().solid), part);
        push(obstacle, part, 0, depth);
      }
    } else {
      push_node(obstacle, BoxTree::first_child(candidate.node), depth);
      push_node(obstacle, tree.second_child(candidate.node), depth);
    }
  }

  // Then the payload keeps the gap that everything within `part` is owed. These tests use a part of
  // the tolerance, so that what passes them passes the certificate.
  bool is_behind_a_plane(const ConvexPart &part) const {
    const Payload &payload = machine_.payload();
    return std::ranges::any_of(easings_, [&](const Easing &easing) {
      const double extent = part.solid.extent(easing.normal);
      const double rear = rear_of(payload_.sweep(), easing.normal);
      return extent <= easing.front + tolerance_ / 4 &&
             rear - payload.radius - easing.front >= easing.gap - tolerance_ / 4;
    });
  }

  // False if the payload is inside the part, which no easing can mend.
  bool cover(const Candidate &candidate) {
    const ConvexPart &part = candidate.part;
    const double gap = payload_.separation(part, kInfinity, kSeparationPrecision * tolerance_).gap;
    if (gap < -machine_.slop() - tolerance_) return false;
    const auto is_enough = [&](const Easing &easing) {
      return gap >= easing.gap_for(part, tolerance_) - tolerance_ / 2;
    };
    if (gap >= clearance_ || std::ranges::any_of(easings_, is_enough)) return true;
    Easing &easing = easings_.emplace_back(easing_for(
        clearance_, position_, place_, part, candidate.normal, std::max(gap, -machine_.slop())));
    easing.scope = Easing::Scope::kAssemblies;
    easing.newest = world_.newest_id();
    return true;
  }

  Box reach_at(const Vec3 &center) const {
    return machine_.bodies()[kPayloadBody].bounds_around({center, center}).grown(clearance_);
  }

  bool is_near_an_assembly(const Vec3 &center) const {
    const Box reach = reach_at(center);
    const auto is_near = [&](const ConvexPart &part) {
      return payload_separation(machine_, part, center).gap < clearance_ - tolerance_;
    };
    const auto is_far = [&](const ConvexPart &part) { return !is_near(part); };
    return !world_.all_obstacles([&](const Box &bounds) { return bounds.overlaps(reach); },
                                 [&](const Obstacle &obstacle) {
                                   return obstacle.assembly() == nullptr ||
                                          obstacle.all_that_matter(reach, center, is_near, is_far);
                                 });
  }

  // Where a straight lift leaves the surface behind. What begins higher up is something else, such
  // as a beam above a kerb, even if it is flush.
  double height_that_lifts_clear() const {
    // More steps would only find the top of a wall more exactly.
    constexpr int kMostLifts = 64;
    const double rope = machine_.ratings().longest_rope;
    const double step = std::max(clearance_, rope / kMostLifts);
    for (int i = 1; i * step <= rope; ++i) {
      const Vec3 lifted = position_ + Vec3(0, 0, i * step);
      if (!is_near_an_assembly(lifted)) return lifted.z();
    }
    return kInfinity;
  }

  const Machine &machine_;
  const World &world_;
  double clearance_;
  Vec3 position_;
  SweptShape payload_;
  EasedPlace place_;
  double tolerance_;
  std::priority_queue<Candidate> queue_;  // nearest first
  std::vector<Easing> easings_;
};

// Without a clearance, a body that has no width counts as a little wider than it is. An end where
// it touches a convex obstacle is valid all the same, so the obstacle is eased by next to nothing.
void ease_what_thin_bodies_touch(const Machine &machine, const World &world, double clearance,
                                 const FlatState &end, EasedPlace place,
                                 std::vector<Easing> &easings) {
  const double near = 2 * machine.least_half_width();
  const double tolerance = kSeparationPrecision * machine.length_tolerance();
  for (const Body &body : machine.bodies().first(kFirstPartBody)) {
    if (clearance + body.half_width.minCoeff() >= machine.least_half_width()) continue;
    const SweptShape shape(machine, body, end);
    const Box reach = shape.bounds().grown(near);
    const auto visit = [&](const Obstacle &obstacle) {
      if (obstacle.assembly() != nullptr) return true;
      const ConvexPart &part = obstacle.whole();
      if (const Separation found = shape.separation(part, kInfinity, tolerance); found.gap < near) {
        easings.push_back(easing_for(0, end.position(), place, part, found.normal, -tolerance));
      }
      return true;
    };
    world.all_obstacles([&](const Box &bounds) { return bounds.overlaps(reach); }, visit);
  }
}

// Nothing unless the body is within the clearance of the part. One that touches something cannot be
// told from one that passes through it, so it gets none either.
std::optional<Easing> easing_of_body(const Machine &machine, double clearance, const FlatState &end,
                                     EasedPlace place, int body, const ConvexPart &part) {
  const Separation found =
      SweptShape(machine, machine.bodies()[body], end, part.id)
          .separation(part, clearance, kSeparationPrecision * machine.length_tolerance());
  if (!(found.gap < clearance && found.gap >= machine.slop())) return std::nullopt;
  Easing easing = easing_for(clearance, end.position(), place, part, found.normal, found.gap);
  easing.bodies = 1U << body;
  return easing;
}

// A part near the crane's axis gains little distance for each metre that the payload moves.
Easing with_zone_to_get_clear(Easing easing, const Machine &machine, const ConvexPart &part) {
  const int body = std::countr_zero(easing.bodies);
  if (part_number(body, part.id) == 0) return easing;
  const double leverage = gap_gradient(machine, body, part, easing.position).head<2>().norm();
  easing.radius /= std::clamp(leverage, kLeastLeverage, 1.0);
  return easing;
}

// For the rope or a moving part, from the surfaces of the world that it is too close to.
void ease_what_body_is_near(const Machine &machine, const World &world, double clearance,
                            const FlatState &end, EasedPlace place, int body,
                            std::vector<Easing> &easings) {
  const double tolerance = machine.length_tolerance();
  std::vector<std::pair<Easing, ConvexPart>> near;
  const Box reach = SweptShape(machine, machine.bodies()[body], end).bounds().grown(clearance);
  world.all_near(reach, [&](const ConvexPart &part) {
    if (std::optional<Easing> easing = easing_of_body(machine, clearance, end, place, body, part)) {
      easing->scope = part.in_assembly ? Easing::Scope::kAssemblies : Easing::Scope::kOneObstacle;
      easing->newest = world.newest_id();
      near.emplace_back(*easing, part);
    }
    return true;
  });
  // The nearest first, since its plane mostly serves the parts around it too.
  std::ranges::stable_sort(near, {}, [](const auto &each) { return each.first.gap; });
  const size_t first = easings.size();
  for (const auto &each : near) {
    const auto serves = [&](const Easing &easing) {
      return easing.gap_for(each.second, tolerance) <= each.first.gap + tolerance / 2;
    };
    if (std::ranges::none_of(std::span(easings).subspan(first), serves)) {
      easings.push_back(with_zone_to_get_clear(each.first, machine, each.second));
    }
  }
}

}  // namespace

double Easing::gap_for(const ConvexPart &part, double tolerance) const {
  if (!has_in_scope(part) || part.bounds.low.z() > ceiling) return kInfinity;
  if (scope == Scope::kEverything) return gap;
  const double behind = front - part.solid.extent(normal);
  return gap + std::max({0.0, behind, kProtrusionSlope * (-behind - tolerance)});
}

std::vector<Easing> easings_at(const Machine &machine, const World &world, double clearance,
                               const FlatState &end, EasedPlace place) {
  const Vec3 &position = end.position();
  const Box reach =
      machine.bodies()[kPayloadBody].bounds_around({position, position}).grown(clearance);
  std::vector<Easing> easings;
  SurfaceFinder surfaces(machine, world, clearance, end, place);
  const auto visit = [&](const Obstacle &obstacle) {
    if (obstacle.assembly() != nullptr) {
      surfaces.add(obstacle);
      return true;
    }
    const Separation found = body_separation(machine, kPayloadBody, obstacle.whole(), end);
    const double gap = std::max(found.gap, -machine.slop());
    if (gap < clearance) {
      easings.push_back(
          easing_for(clearance, position, place, obstacle.whole(), found.normal, gap));
    }
    return true;
  };
  world.all_obstacles([&](const Box &bounds) { return bounds.overlaps(reach); }, visit);
  for (const Easing &easing : std::move(surfaces).find()) easings.push_back(easing);
  ease_what_thin_bodies_touch(machine, world, clearance, end, place, easings);
  return easings;
}

std::vector<Easing> rope_easings_at(const Machine &machine, const World &world, double clearance,
                                    const FlatState &end, EasedPlace place) {
  std::vector<Easing> easings;
  for (int body = kRopeBody; body < std::ssize(machine.bodies()); ++body) {
    if (body != kRopeBody && !contains(machine.moving_parts(), body)) continue;
    ease_what_body_is_near(machine, world, clearance, end, place, body, easings);
  }
  const ClearanceRule rule{machine, world, clearance, {}};
  for (const Body &part : machine.parts()) {
    for (const int body : {kPayloadBody, kRopeBody}) {
      if (!contains(rule.bodies_against(part), body)) continue;
      if (const auto easing = easing_of_body(machine, clearance, end, place, body, part.shape)) {
        easings.push_back(with_zone_to_get_clear(*easing, machine, part.shape));
      }
    }
  }
  return easings;
}

Easing easing_of_everything(const World &world, const Vec3 &position, EasedPlace place,
                            double gap) {
  return {place,
          position,
          kInfinity,
          kPayloadAndRope,
          Easing::Scope::kEverything,
          0,
          world.newest_id(),
          Vec3::UnitZ(),
          0,
          kInfinity,
          gap};
}

std::vector<Easing> easings_of_all_parts(const Machine &machine, const World &world,
                                         const Vec3 &position, EasedPlace place, double gap) {
  Easing easing = easing_of_everything(world, position, place, gap);
  easing.bodies = machine.moving_parts();
  std::vector<Easing> easings = {easing};
  easing.bodies = kPayloadAndRope;
  easing.newest = 0;
  for (const Body &part : machine.parts()) {
    easing.obstacle = part.shape.id;
    easings.push_back(easing);
  }
  return easings;
}

Easing for_another_world(Easing easing, const Machine &machine, double clearance) {
  if (!is_part(easing.obstacle)) easing.scope = Easing::Scope::kAnything;
  easing.radius = std::min(easing.radius, zone_radius(clearance));
  easing.gap = std::max(easing.gap, -machine.slop());
  return easing;
}

Separation payload_separation(const Machine &machine, const ConvexPart &part,
                              const Vec3 &position) {
  return body_separation(machine, kPayloadBody, part, FlatState::at_rest(position));
}

}  // namespace crane_core
