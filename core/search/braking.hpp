// Brakes each axis on its own, as quickly as its limits allow, without optimising.
#pragma once

#include <optional>

#include "problem/problem.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// From a state to a steady velocity, beginning with that snap where it can. It goes by samples of
// the limits and ignores obstacles, so it still needs a certificate. If the problem has a recovery,
// speed and sway pass their limits by as little as it finds.
std::optional<Trajectory> braking(const Problem &problem, const FlatState &from, const Vec3 &snap,
                                  const Vec3 &velocity);

}  // namespace crane_core
