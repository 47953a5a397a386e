// What a gantry makes of a start or target.
#include <algorithm>
#include <bit>
#include <cmath>

#include "machine/fixed_rope.hpp"
#include "machine/gantry/gantry.hpp"
#include "maths/number_text.hpp"

namespace crane_core {
namespace {

// For a travel, speed or sway signal.
std::string breach_text(const CraneSpec &crane, int signal, double value, const Vec3 &origin) {
  if (signal >= kSlope) return sway_breach_text(crane, std::abs(value));
  const int axis = signal % 3;
  if (signal >= kSpeed) return speed_breach_text(crane, axis, value);
  return travel_breach_text(crane, axis, value, axis == kHoist ? 0 : origin[axis]);
}

// A rail's force is its own mass times its acceleration, plus the rope's pull.
std::optional<std::string> excess_pull(const CraneSpec &crane, const Vec3 &rope_pull) {
  for (int axis = 0; axis < 2; ++axis) {
    const Drive &drive = crane.drives[axis];
    const double pull = crane.payload.mass * std::abs(rope_pull[axis]);
    const double most =
        (1 - crane.reserve) * (drive.max_force + drive.mass * drive.max_acceleration);
    // A pull at the limit must not be refused for rounding.
    if (pull <= most * (1 + 1e-6)) continue;
    const char *rail = crane.drive_name(axis);
    return text_of("sways so far that the rope pulls on the ", rail, " with ", pull, " N, but ",
                   rail, "_max_force and ", rail, "_max_acceleration allow for ", most, " N",
                   crane.reserve > 0 ? " beside the reserve" : "");
  }
  return std::nullopt;
}

// Only the rail that moves along it can take out a swing.
std::optional<std::string> swing_across_monorail(const Machine &machine, const CraneSpec &crane,
                                                 const FlatState &state) {
  const double swing_time = machine.swing_time(state.position());
  for (int axis = 0; axis < 2; ++axis) {
    const double swing = swing_of(machine, state)[axis] * square(swing_time);
    const double drift = std::abs(upright(machine, state).velocity()[axis]) * swing_time;
    if (crane.drives[axis].lowest < crane.drives[axis].highest) continue;
    if (std::max(swing, drift) <= machine.slop()) continue;
    return text_of("sways sideways by ", std::max(swing, drift), " m, which the ",
                   crane.drive_name(axis),
                   " has no travel to take out; position_tolerance can forgive a small sway");
  }
  return std::nullopt;
}

}  // namespace

Vec3 Gantry::step_within_reach(const FlatState &state) const {
  const Signals<double> values = signals_at(motion_of(state));
  Vec3 step;
  for (int axis = 0; axis < 3; ++axis) {
    const Drive &drive = spec().drives[axis];
    const double position = values[kPosition + axis];
    step[axis] = std::clamp(position, drive.lowest, drive.highest) - position;
  }
  step.z() /= -std::sqrt(1 + lean().squaredNorm());  // more rope lowers the payload
  return step + step.z() * lean();
}

Signals<double> Gantry::explained_peaks(const FlatState &start) const {
  const Signals<double> values = signals_at(motion_of(start));
  Vec3 swing = swing_of(*this, start);
  if (fixed_rope_of(*this)) swing.z() = 0;
  // Keeping a swinging load level takes the hoist.
  swing.z() += swing.head<2>().squaredNorm() / (2 * rest_pull().z()) + swing.dot(lean().cwiseAbs());
  const Vec3 pull = peak_pull_of(*this, start);
  Signals<double> peaks = limits().high;
  for (int axis = 0; axis < 3; ++axis) {
    // A drive that catches the swing must match the speed at which the load passes below it.
    double &speed = peaks[kSpeed + axis];
    speed = std::max(speed, std::abs(values[kSpeed + axis])) +
            swing[axis] * swing_time(start.position());
    if (axis == kHoist) continue;
    double &slope = peaks[kSlope + axis];
    slope = std::max({slope, std::abs(values[kSlope + axis]), pull[axis] / rest_pull().z()});
  }
  return peaks;
}

std::optional<std::string> Gantry::objection_to(const FlatState &state, SignalSet binding,
                                                const Vec3 &origin) const {
  const Signals<double> values = signals_at(motion_of(state));
  const SignalSet beyond = limits().beyond(values, binding);
  if (contains(beyond, kLift)) return slack_rope_text(state);
  if (beyond == 0) {
    const auto swing = swing_across_monorail(*this, spec(), state);
    return swing ? swing : excess_pull(data_sheet(), motion_pull(state) + rest_pull());
  }
  const int signal = std::countr_zero(beyond);
  return breach_text(data_sheet(), signal, values[signal], origin);
}

}  // namespace crane_core
