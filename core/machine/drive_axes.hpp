// A payload's state along axes of which each belongs to one drive: those of drive space, or on a
// gantry the upright ones.
#pragma once

#include "machine/drive_space.hpp"

namespace crane_core {

FlatState on_drive_axes(const Machine &machine, const FlatState &state);
FlatState off_drive_axes(const Machine &machine, FlatState state);

// How many metres a payload in that place moves for each unit of a coordinate of drive space.
Vec3 levers_at(const Machine &machine, const Vec3 &position);

// As swing_of, along those axes. Going round steadily is no swing.
Vec3 swing_on_drive_axes(const Machine &machine, const FlatState &state);

// The acceleration that the sway limit leaves in any direction on the level, beside the wind.
inline double spare_pull(const Machine &machine) {
  return machine.rest_pull().z() * (machine.ratings().max_slope - machine.lean().norm());
}

// How far the rope's top is then ahead of a payload in that place.
inline double longest_lead(const Machine &machine, const Vec3 &position) {
  return spare_pull(machine) * square(machine.swing_time(position));
}

}  // namespace crane_core
