// Cleans up a start or target that has been through rounding, floats or a physics engine.
#pragma once

#include "machine/machine.hpp"
#include "world/world.hpp"

namespace crane_core {

// A state that is at rest but for rounding, as exactly at rest and within reach.
FlatState without_rounding_error(const Machine &machine, const FlatState &state);

// At rest if it strays no farther than `tolerance`, and moved within reach and out of obstacles if
// that takes no more.
FlatState settled(const Machine &machine, const World &world, FlatState state, double tolerance);

}  // namespace crane_core
