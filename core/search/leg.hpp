// Moves along a line of drive space, from rest to rest, that cruise, with continuous snap.
#pragma once

#include <optional>

#include "certification/certify.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

inline constexpr size_t kMostPiecesInLeg = 7;  // on a gantry with an ordinary rope

// Along a free line, slowed until it is certified. Empty if the ends coincide.
std::optional<Trajectory> certified_leg(const Problem &problem, const Vec3 &from, const Vec3 &to,
                                        ProofCache *cache);

}  // namespace crane_core
