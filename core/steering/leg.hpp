// Straight moves from rest to rest that cruise, with continuous snap.
#pragma once

#include <optional>

#include "steering/flat_system.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// Along a free line, slowed until it is certified. Empty if the ends coincide.
std::optional<Trajectory> certified_leg(const FlatSystem &system, const Vec3 &from, const Vec3 &to,
                                        double snap_weight);

}  // namespace crane_core
