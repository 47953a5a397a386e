#include "planner/blocked_part.hpp"

#include <algorithm>

#include "certification/clearance_proof.hpp"
#include "machine/drive_space.hpp"

namespace crane_core {
namespace {

Obstruction obstruction_by(const Hit &hit, const Vec3 &position) {
  return {.kind = Obstruction::Kind::kPart,
          .obstacle = hit.obstacle,
          .position = position,
          .body = hit.body};
}

// A part that only the first drive moves must pass everything on its way.
std::optional<Obstruction> sweep_part(const ClearanceRule &rule, int body, const Vec3 &from,
                                      double travel) {
  constexpr double kCreepTime = 1e6;  // s; so slow that the rope does not lean
  const Machine &machine = rule.machine;
  FlatState creeping = FlatState::at_rest(machine.to_drive_space(from));
  creeping.orders[1].x() = travel / kCreepTime;
  const Trajectory way =
      from_drive_space(machine, Trajectory(Piece::coasting(creeping, kCreepTime)));
  for (const Piece &piece : way.pieces()) {
    if (const auto hit = find_hit_of(1U << body, rule, piece, false))
      return obstruction_by(*hit, piece.position(hit->time));
  }
  return std::nullopt;
}

// Another is stopped by a wall: a place of the first drive where no place of the second is free.
// Where the part is too close by some depth, it still is after it has moved by less.
std::optional<Obstruction> find_wall(const ClearanceRule &rule, int body, const Vec3 &from,
                                     double travel) {
  // Along the way, and across it. More would overrun a deadline.
  constexpr int kLooks = 64;
  constexpr double kMostLooksAcross = 256;
  const Machine &machine = rule.machine;
  const Body &part = machine.bodies()[body];
  const double lever =
      part.on == Member::kBoom ? part.core.high.cwiseMax(-part.core.low).norm() : 1;
  const Box &range = machine.ratings().drive_range;
  const double spacing = lever * range.size().y() / kMostLooksAcross;
  if (spacing / 2 > rule.clearance + part.radius / 2) return std::nullopt;
  ClearanceRule deeper = rule;
  deeper.clearance -= spacing / 2;

  const Vec3 first = machine.to_drive_space(from);
  int across = 0;  // goes on from where the part was last free
  for (int look = 1; look < kLooks; ++look) {
    for (int blocked = 1;; ++blocked, across = (across + 1) % static_cast<int>(kMostLooksAcross)) {
      const Vec3 position = machine.from_drive_space(
          {first.x() + travel * look / kLooks,
           range.low.y() + range.size().y() * (across + 0.5) / kMostLooksAcross, first.z()});
      const auto hit = find_hit_on_line(1U << body, deeper, position, position);
      if (!hit) break;
      if (blocked == kMostLooksAcross) return obstruction_by(*hit, position);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Obstruction> find_blocked_part(const ClearanceRule &rule, const Vec3 &from,
                                             double travel) {
  const std::span<const Body> bodies = rule.machine.bodies();
  for (int body = kFirstPartBody; body < std::ssize(bodies); ++body) {
    const Member on = bodies[body].on;
    if (on == Member::kBase) continue;
    const auto find = on == Member::kBridge || on == Member::kSlew ? sweep_part : find_wall;
    if (auto why = find(rule, body, from, travel)) return why;
  }
  return std::nullopt;
}

std::optional<Obstruction> find_blocked_part(const ClearanceRule &rule, const Vec3 &from,
                                             const Vec3 &to) {
  // In wind, a gantry's drive space is not quite its rails'.
  const Vec3 beside =
      rule.machine.ratings().is_curved ? to : Vec3(to + (from.z() - to.z()) * rule.machine.lean());
  const double travel = drive_step(rule.machine, from, beside).x();
  auto why = find_blocked_part(rule, from, travel);
  if (!why || !rule.machine.ratings().is_endless) return why;
  return find_blocked_part(rule, from, travel - std::copysign(kTurn, travel)) ? why : std::nullopt;
}

}  // namespace crane_core
