#include "machine/drive_axes.hpp"

namespace crane_core {

FlatState on_drive_axes(const Machine &machine, const FlatState &state) {
  return machine.ratings().is_curved ? state_to_drive_space(machine, state)
                                     : upright(machine, state);
}

FlatState off_drive_axes(const Machine &machine, FlatState state) {
  if (machine.ratings().is_curved) return state_from_drive_space(machine, state);
  for (int order = 1; order < 4; ++order) {
    state.orders[order] += state.orders[order].z() * machine.lean();
  }
  return state;
}

Vec3 levers_at(const Machine &machine, const Vec3 &position) {
  Vec3 levers = Vec3::Ones();
  if (!machine.ratings().is_curved) return levers;
  FlatState moving = FlatState::at_rest(machine.to_drive_space(position));
  for (const int drive : {kSlew, kTrolley}) {
    moving.orders[1] = Vec3::Unit(drive);
    levers[drive] = state_from_drive_space(machine, moving).velocity().norm();
  }
  return levers;
}

Vec3 swing_on_drive_axes(const Machine &machine, const FlatState &state) {
  Vec3 swing = swing_of(machine, state);
  if (!machine.ratings().is_curved) return swing;
  const FlatState own = state_to_drive_space(machine, state);
  const double swing_time = machine.swing_time(state.position());
  for (const int drive : {kSlew, kTrolley}) {
    swing[drive] =
        std::sqrt(square(own.acceleration()[drive]) + square(swing_time * own.jerk()[drive]));
  }
  return swing;
}

}  // namespace crane_core
