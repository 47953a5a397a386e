#include "planner/settling.hpp"

#include "world/separation.hpp"

namespace crane_core {
namespace {

// Whether no order of the motion carries the load farther than `distance` in one swing time.
bool is_still(const Machine &machine, const FlatState &state, double distance) {
  for (int order = 1; order < 4; ++order) {
    distance /= machine.swing_time(state.position());
    if (!(state.orders[order].norm() <= distance)) return false;
  }
  return true;
}

Vec3 step_out_of_deepest_overlap(const Machine &machine, const World &world, const Vec3 &position,
                                 double tolerance) {
  const Payload &payload = machine.payload();
  Separation deepest{Vec3::Zero(), 0};
  const auto measure = [&](const ConvexPart &part) {
    const Separation found =
        separate(part.solid, {{&position, 1}, payload.half_size}, outward_hint(part, position),
                 payload.radius, -kInfinity, tolerance / kDeepestOverlap);
    if (found.gap - payload.radius < deepest.gap) {
      deepest = {found.normal, found.gap - payload.radius};
    }
    return deepest.gap >= -tolerance;
  };
  world.all_near(machine.bodies()[kPayloadBody].bounds_around({position, position}), measure);
  return -deepest.gap * deepest.normal;
}

}  // namespace

FlatState without_rounding_error(const Machine &machine, const FlatState &state) {
  const double slop = machine.slop();
  const Vec3 reachable = machine.workspace().clamp(state.position());
  // Stricter for motion, since dropping that makes a jump in each order at once.
  const bool is_rest =
      (reachable - state.position()).norm() <= slop && is_still(machine, state, slop / 10);
  return is_rest ? FlatState::at_rest(reachable) : state;
}

FlatState settled(const Machine &machine, const World &world, FlatState state, double tolerance) {
  // Enough for a corner between a floor and two walls, none of them square to the others.
  constexpr int kRounds = 16;
  if (tolerance == 0) return without_rounding_error(machine, state);
  if (is_still(machine, state, tolerance)) state = FlatState::at_rest(state.position());

  FlatState moved = state;
  for (int round = 0; round < kRounds; ++round) {
    const Vec3 before = moved.position();
    moved.orders[0] += step_out_of_deepest_overlap(machine, world, before, tolerance);
    moved.orders[0] += machine.step_within_reach(moved);
    if (!((moved.position() - state.position()).norm() <= tolerance)) break;
    if ((moved.position() - before).norm() <= machine.length_tolerance()) {
      return without_rounding_error(machine, moved);
    }
  }
  return without_rounding_error(machine, state);
}

}  // namespace crane_core
