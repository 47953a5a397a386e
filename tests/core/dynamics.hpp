// The crane's nonlinear equations of motion. They share nothing with the flatness map.
#pragma once

#include "machine/gantry/flatness.hpp"

namespace crane_core {

// The time derivative of each of the 10 states under the three drive forces, with a taut rope.
CraneState state_rate(const CraneSpec &crane, const CraneState &state, const Vec3 &force);

}  // namespace crane_core
