#include "planner/settling.hpp"

#include <algorithm>

#include "crane/flatness.hpp"

namespace crane_core {
namespace {

// Whether no order of the motion carries the load farther than `distance` in one swing time.
bool is_still(const Crane &crane, const FlatState &state, double distance) {
  for (int order = 1; order < 4; ++order) {
    distance /= crane.swing_time(state.position().z());
    if (!(state.orders[order].norm() <= distance)) return false;
  }
  return true;
}

Vec3 step_within_reach(const Crane &crane, const FlatState &state) {
  const Signals<double> signals = signals_of(crane, motion_of(state));
  Vec3 step;
  for (int axis = 0; axis < 3; ++axis) {
    const Drive &drive = crane.drives[axis];
    const double position = signals[kPosition + axis];
    step[axis] = std::clamp(position, drive.lowest, drive.highest) - position;
  }
  step.z() = -step.z();
  return step;
}

Vec3 step_out_of_deepest_overlap(const Surroundings &surroundings, const Vec3 &position,
                                 double tolerance) {
  const Payload &payload = surroundings.crane().payload;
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
  surroundings.world().all_near(surroundings.payload_reach({position, position}), measure);
  return -deepest.gap * deepest.normal;
}

}  // namespace

FlatState without_rounding_error(const Crane &crane, const FlatState &state) {
  const double dust = crane.slop();
  const Vec3 reachable = crane.workspace().clamp(state.position());
  const bool is_rest =
      (reachable - state.position()).norm() <= dust && is_still(crane, state, dust / 10);
  return is_rest ? FlatState::at_rest(reachable) : state;
}

FlatState settled(const Surroundings &surroundings, FlatState state, double tolerance) {
  // Enough for a corner between a floor and two walls, none of them square to the others.
  constexpr int kRounds = 16;
  const Crane &crane = surroundings.crane();
  if (tolerance == 0) return without_rounding_error(crane, state);
  if (is_still(crane, state, tolerance)) state = FlatState::at_rest(state.position());

  FlatState moved = state;
  for (int round = 0; round < kRounds; ++round) {
    const Vec3 before = moved.position();
    moved.orders[0] += step_out_of_deepest_overlap(surroundings, before, tolerance);
    moved.orders[0] += step_within_reach(crane, moved);
    if (!((moved.position() - state.position()).norm() <= tolerance)) break;
    if ((moved.position() - before).norm() <= crane.length_tolerance()) {
      return without_rounding_error(crane, moved);
    }
  }
  return without_rounding_error(crane, state);
}

}  // namespace crane_core
