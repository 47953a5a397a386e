// Cleans up a start or target that has been through rounding, floats or a physics engine.
#pragma once

#include "certification/surroundings.hpp"
#include "trajectory/piece.hpp"

namespace crane_core {

// A state that is at rest but for rounding, as exactly at rest and within reach.
FlatState without_rounding_error(const Crane &crane, const FlatState &state);

// At rest if it strays no farther than `tolerance`, and moved within reach and out of obstacles if
// that takes no more.
FlatState settled(const Surroundings &surroundings, FlatState state, double tolerance);

}  // namespace crane_core
