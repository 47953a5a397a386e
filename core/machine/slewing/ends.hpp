// What a crane that slews makes of a start or target. See Machine for each of these.
#pragma once

#include "machine/slewing/reach.hpp"

namespace crane_core {

Vec3 step_within_sector(const Machine &machine, const Reach &reach, const FlatState &state);
Signals<double> peaks_in_sector(const Machine &machine, const Reach &reach, const FlatState &start);
std::optional<std::string> objection_in_sector(const Machine &machine, const Reach &reach,
                                               const FlatState &state, SignalSet binding);
Vec3 coasting_snap_in_sector(const Machine &machine, const Reach &reach, const FlatState &state);
FlatState flat_state_in_sector(const Reach &reach, const CraneState &state,
                               double vertical_acceleration, double vertical_jerk);
double least_time_in_sector(const Machine &machine, const Reach &reach, const FlatState &from,
                            const FlatState &to);

}  // namespace crane_core
