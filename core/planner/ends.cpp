#include "planner/ends.hpp"

#include <cmath>

namespace crane_core {
namespace {

constexpr std::array<const char *, 3> kDriveNames = {"bridge", "trolley", "hoist"};

// Snap is not part of a state, so neither are the drives' accelerations and forces.
constexpr SignalSet kSignalsOfState = (7U << kPosition) | kRecoverableSignals | (1U << kLift);

int first_beyond(const CraneSystem &system, const FlatState &state, SignalSet signals) {
  return system.limits().only(signals).first_beyond(signals_of(system.crane(), motion_of(state)));
}

std::string breach_text(const Crane &crane, const FlatState &state, int signal,
                        const Vec3 &origin) {
  const double value = signals_of(crane, motion_of(state))[signal];
  if (signal == kLift) {
    return text_of("accelerates downwards at ", -state.acceleration().z(),
                   " m/s^2, which would slacken the rope");
  }
  if (signal >= kSlope) {
    return text_of("needs a sway of ", std::atan(std::abs(value)), " rad, but max_sway is ",
                   std::atan(crane.max_slope));
  }
  const int axis = signal % 3;
  const Drive &drive = crane.drives[axis];
  const char *name = kDriveNames[axis];
  if (signal >= kSpeed) {
    return text_of("needs a ", name, " speed of ", std::abs(value), " m/s, but ", name,
                   "_max_speed is ", drive.max_speed);
  }
  const double shift = axis == kHoist ? 0 : origin[axis];
  return text_of("is out of reach: it needs the ", name, " at ", value + shift, " m, but ", name,
                 "_range is [", drive.lowest + shift, ", ", drive.highest + shift, "]");
}

// A rail's force is its own mass times its acceleration, plus the rope's pull.
void check_pull(const Crane &crane, const FlatState &state, Cause cause, const char *name) {
  for (int axis = 0; axis < 2; ++axis) {
    const Drive &drive = crane.drives[axis];
    const double pull = crane.payload.mass * std::abs(state.acceleration()[axis]);
    const double most = drive.max_force + drive.mass * drive.max_acceleration;
    if (pull <= most * (1 + 1e-6)) continue;
    const char *rail = kDriveNames[axis];
    throw Refusal(cause, name, "sways so far that the rope pulls on the ", rail, " with ", pull,
                  " N, but ", rail, "_max_force and ", rail, "_max_acceleration allow for ", most,
                  " N");
  }
}

}  // namespace

void check_end(const CraneSystem &system, const FlatState &state, Cause cause, const Vec3 &origin) {
  const bool is_start = cause == Cause::kStart;
  const char *name = is_start ? "the start " : "the target ";
  const SignalSet binding = is_start ? kSignalsOfState & ~kRecoverableSignals : kSignalsOfState;
  if (const int signal = first_beyond(system, state, binding); signal != kSignalCount) {
    throw Refusal(cause, name, breach_text(system.crane(), state, signal, origin));
  }
  check_pull(system.crane(), state, cause, name);
  const auto hit = find_hit(system.surroundings(), Piece::coasting(state, 0), false);
  if (!hit) return;
  if (hit->by_rope) {
    throw Refusal(cause, name, "is blocked: the rope would come within the clearance of obstacle ",
                  hit->obstacle);
  }
  throw Refusal(cause, name, "is blocked: the payload would be inside obstacle ", hit->obstacle);
}

Vec3 swing_of(const Crane &crane, const FlatState &state) {
  const Vec3 turning = crane.swing_time(state.position().z()) * state.jerk();
  return (state.acceleration().cwiseAbs2() + turning.cwiseAbs2()).cwiseSqrt();
}

bool needs_recovery(const CraneSystem &system, const FlatState &start) {
  return first_beyond(system, start, kRecoverableSignals) != kSignalCount;
}

}  // namespace crane_core
