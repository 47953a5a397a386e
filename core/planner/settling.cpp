#include "planner/settling.hpp"

#include "machine/drive_axes.hpp"
#include "machine/fixed_rope.hpp"
#include "problem/swept_shape.hpp"

namespace crane_core {
namespace {

bool is_still(const Machine &machine, const FlatState &state, double distance) {
  return is_within(machine, state, FlatState::at_rest(state.position()), distance);
}

FlatState with_axes_settled(const Machine &machine, const FlatState &given,
                            const FlatState &expected, double tolerance) {
  if (given.is_at_rest() && expected.is_at_rest()) return given;
  FlatState state = on_drive_axes(machine, given);
  // Far out of reach, where the start is refused anyway.
  if (state.difference(state) != 0) return given;
  const Vec3 levers = levers_at(machine, given.position());
  const FlatState planned = expected.is_at_rest() ? expected : on_drive_axes(machine, expected);
  for (int axis = 0; axis < 3; ++axis) {
    for (const FlatState &model : {planned, FlatState()}) {
      FlatState error = FlatState::at_rest(given.position());
      for (int order = 1; order < 4; ++order) {
        error.orders[order][axis] =
            levers[axis] * (state.orders[order][axis] - model.orders[order][axis]);
      }
      if (!is_still(machine, error, tolerance)) continue;
      for (int order = 1; order < 4; ++order) state.orders[order][axis] = model.orders[order][axis];
      break;
    }
  }
  state = off_drive_axes(machine, state);
  state.orders[0] = given.position();
  return state;
}

// For a drive at the end of its travel while the load swings, so that its axis is not still.
FlatState without_creep(const Machine &machine, const FlatState &state, double tolerance) {
  if (state.is_at_rest()) return state;
  const double swing_time = machine.swing_time(state.position());
  CraneSample sample = machine.sample_at(motion_of(state));
  double vertical = state.acceleration().z();
  const Vec3 levers = levers_at(machine, state.position());
  bool has_changed = false;
  for (const Signal &signal : machine.signals()) {
    if (signal.kind != Signal::Kind::kTravel) continue;
    const double position = sample.state.drive_position[signal.drive];
    const auto creeps = [&](double rate, double most) {
      const double room = rate > 0 ? signal.high - position : position - signal.low;
      const double lever = levers[signal.drive];
      const bool is_creep =
          rate != 0 && lever * std::abs(rate) <= most && lever * room <= tolerance;
      has_changed = has_changed || is_creep;
      return is_creep;
    };
    double &speed = sample.state.drive_speed[signal.drive];
    const bool is_creeping = creeps(speed, tolerance / swing_time);
    if (is_creeping) speed = 0;
    // Only the hoist's acceleration is part of the state. More rope lowers the payload. On a fixed
    // rope, the load's rise and the next snap make up for each other.
    const double paying_out = sample.drive_acceleration.z();
    if (signal.drive == 2 && speed == 0 && !fixed_rope_of(machine) &&
        creeps(paying_out, tolerance / square(swing_time))) {
      vertical += paying_out;
    }
    // Every change of sway moves the hoist a little, so it needs some room.
    const double room = std::min(tolerance, signal.high - signal.low) / 2;
    const double inside = std::clamp(position, signal.low + room, signal.high - room);
    const bool is_idle = signal.drive == 2 && speed == 0 && room > machine.slop() * 10;
    if (is_idle && inside != position && std::abs(inside - position) <= tolerance) {
      sample.state.drive_position.z() = inside;
      has_changed = true;
    }
  }
  return has_changed ? machine.flat_state_of(sample.state, vertical, state.jerk().z()) : state;
}

Vec3 step_out_of_deepest_overlap(const Machine &machine, const World &world, const Vec3 &position,
                                 double tolerance) {
  const Body &payload = machine.bodies()[kPayloadBody];
  const FlatState rest = FlatState::at_rest(position);
  const SweptShape shape(machine, payload, rest);
  Separation deepest{Vec3::Zero(), 0};
  const auto measure = [&](const ConvexPart &part) {
    const Separation found = shape.separation(part, 0, tolerance / kDeepestOverlap);
    if (found.gap < deepest.gap) deepest = found;
    return deepest.gap >= -tolerance;
  };
  world.all_near(shape.bounds(), measure);
  // A load may be set down on the crane's own deck. Steel that moves with it gives no way out.
  for (int body = kFirstPartBody; body < std::ssize(machine.bodies()); ++body) {
    if (machine.bodies()[body].on != Member::kBase) continue;
    const Separation found =
        body_separation(machine, kPayloadBody, machine.bodies()[body].shape, rest);
    if (found.gap < deepest.gap) deepest = found;
  }
  return -deepest.gap * deepest.normal;
}

}  // namespace

FlatState without_rounding_error(const Machine &machine, const FlatState &state) {
  const double slop = machine.slop();
  // Stricter for motion, since dropping that makes a jump in each order at once.
  if (!is_still(machine, state, slop / 10)) return state;
  const Vec3 reachable = machine.nearest_rest(state.position());
  if ((reachable - state.position()).norm() <= slop) return FlatState::at_rest(reachable);
  // A load may also rest within the play of a fixed rope.
  const FlatState rest = FlatState::at_rest(state.position());
  const SignalSet travel = machine.signals_of_kind(Signal::Kind::kTravel);
  return machine.limits().beyond(machine.signals_at(motion_of(rest)), travel) == 0 ? rest : state;
}

bool is_within(const Machine &machine, const FlatState &a, const FlatState &b, double tolerance) {
  for (int order = 0; order < 4; ++order) {
    if (!((a.orders[order] - b.orders[order]).norm() <= tolerance)) return false;
    tolerance /= machine.swing_time(a.position());
  }
  return true;
}

bool overlaps_obstacle(const Machine &machine, const World &world, const Vec3 &position) {
  return step_out_of_deepest_overlap(machine, world, position, machine.slop()).norm() >
         machine.slop();
}

FlatState settled(const Machine &machine, const World &world, const FlatState &state,
                  double tolerance, const FlatState &expected) {
  // Enough for a corner between a floor and two walls, none of them square to the others.
  constexpr int kRounds = 16;
  if (tolerance == 0) return without_rounding_error(machine, state);
  const FlatState calm =
      without_creep(machine, with_axes_settled(machine, state, expected, tolerance), tolerance);
  FlatState moved = calm;
  for (int round = 0; round < kRounds; ++round) {
    const Vec3 before = moved.position();
    moved.orders[0] += step_out_of_deepest_overlap(machine, world, before, tolerance);
    moved.orders[0] += machine.step_within_reach(moved);
    if (!((moved.position() - state.position()).norm() <= tolerance)) break;
    if ((moved.position() - before).norm() <= machine.length_tolerance()) {
      return without_rounding_error(machine, moved);
    }
  }
  return without_rounding_error(machine, calm);
}

}  // namespace crane_core
