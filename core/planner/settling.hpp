// Cleans up a start or target that has been through rounding, floats or a physics engine.
#pragma once

#include "machine/machine.hpp"
#include "world/world.hpp"

namespace crane_core {

// A state that is at rest but for rounding, as exactly at rest and within reach.
FlatState without_rounding_error(const Machine &machine, const FlatState &state);

// Whether no order of the difference carries the load farther than `tolerance` in a swing time.
bool is_within(const Machine &machine, const FlatState &a, const FlatState &b, double tolerance);

// Whether the payload is inside one by more than rounding.
bool overlaps_obstacle(const Machine &machine, const World &world, const Vec3 &position);

// Each axis that moves as in `expected`, or not at all, to within `tolerance` does so exactly. A
// drive at the end of its travel does not creep on. The load is moved within reach and out of
// obstacles if that takes no more than the tolerance.
FlatState settled(const Machine &machine, const World &world, const FlatState &state,
                  double tolerance, const FlatState &expected = {});

}  // namespace crane_core
