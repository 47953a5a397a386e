#include "machine/fixed_rope.hpp"

#include <algorithm>

namespace crane_core {
namespace {

constexpr int kHoistDrive = 2;
// Share of the length. A wider range is there to hoist with, and has room for 11 degrees of sway.
constexpr double kWidestFixedRange = 0.02;

// Twice the share by which the steepest steady lean lengthens a rope over a level load.
double range_for_level_travel(const Machine &machine) {
  const Ratings &ratings = machine.ratings();
  const Vec3 pull = ratings.braking.high.cwiseMax(-ratings.braking.low) +
                    std::abs(machine.air().damping) * ratings.top_speed;
  const double slope = pull.head<2>().norm() / machine.rest_pull().z();
  return slope * (slope + 2 * machine.lean().norm());
}

}  // namespace

std::optional<FixedRope> fixed_rope_of(const Machine &machine) {
  const double range =
      machine.ratings().drives[kHoistDrive].travel / machine.ratings().longest_rope;
  if (range > kWidestFixedRange ||
      range > std::max(kNarrowestHoistRange, range_for_level_travel(machine)))
    return std::nullopt;
  FixedRope rope;
  for (int index = 0; index < machine.limits().count; ++index) {
    const Signal &signal = machine.signals()[index];
    if (signal.drive != kHoistDrive) continue;
    rope.hoist |= 1U << index;
    if (signal.kind == Signal::Kind::kTravel) rope.length[0] = index;
    if (signal.kind == Signal::Kind::kSpeed) rope.length[1] = index;
    if (signal.kind == Signal::Kind::kAcceleration) rope.length[2] = index;
  }
  const double low = machine.limits().low[rope.length[0]];
  const double high = machine.limits().high[rope.length[0]];
  rope.middle = (low + high) / 2;
  rope.play = (high - low) / 2;
  return rope;
}

bool is_only_hoisted(const Machine &machine, const Piece &piece) {
  for (int power = 1; power < kPieceSize; ++power) {
    const Vec3 term(piece.axes[0][power], piece.axes[1][power], piece.axes[2][power]);
    // Rounding leaves a little of a leaning line's direction.
    if ((term - term.z() * machine.lean()).head<2>().norm() > 1e-6 * std::abs(term.z()))
      return false;
  }
  return true;
}

SignalSet signals_of_sketch(const Machine &machine, const Piece &piece) {
  const std::optional<FixedRope> rope = fixed_rope_of(machine);
  if (!rope) return ~SignalSet{0};
  return is_only_hoisted(machine, piece) ? ~(1U << rope->length[0]) : ~rope->hoist;
}

Vec3 rise_onto_rope(const Machine &machine, const Vec3 &position) {
  const std::optional<FixedRope> rope = fixed_rope_of(machine);
  if (!rope) return Vec3::Zero();
  const double length =
      machine.signals_at(motion_of(FlatState::at_rest(position)))[rope->length[0]];
  return (length - rope->middle) * machine.rest_pull().normalized();
}

// The load is at top - length * along, and the rope pulls it with tension * along per kilogram.
FlatState coasting_state_of(const Machine &machine, const CraneState &crane) {
  FlatState level = machine.flat_state_of(crane, 0, 0);
  if (!fixed_rope_of(machine)) return level;
  const double length = crane.drive_position[kHoistDrive];
  const double damping = machine.air().damping;
  const Vec3 pull = machine.motion_pull(level) + machine.rest_pull();
  const Vec3 along = pull.normalized();
  const Vec3 change = level.jerk() + damping * level.acceleration();
  const Vec3 turn = (change - along.dot(change) * along) / pull.norm();

  const Vec3 outer = machine.rest_pull() + damping * level.velocity();
  const double tension = length * turn.squaredNorm() + outer.dot(along);
  const Vec3 acceleration = tension * along - outer;
  const double tension_rate = (damping * along - 2 * turn).dot(acceleration) + outer.dot(turn);
  const Vec3 jerk = tension_rate * along + tension * turn - damping * acceleration;
  return machine.flat_state_of(crane, acceleration.z(), jerk.z());
}

}  // namespace crane_core
