// Removes jumps in snap, and with them the jumps in force.
#pragma once

#include "trajectory/trajectory.hpp"

namespace crane_core {

// Whether snap is continuous at every joint, and zero at an end that is at rest.
bool has_continuous_snap(const Trajectory &trajectory);

// Spreads each jump over at most `width` seconds either side. An end at rest where snap jumps
// moves out by that much. The path changes by about jump * width^4 / 10000.
Trajectory with_snap_blended(const Trajectory &trajectory, double width);

}  // namespace crane_core
