// Brakes each drive on its own, as quickly as its limits allow, without optimising.
#pragma once

#include <optional>

#include "problem/problem.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

struct BrakingAim {
  Vec3 velocity = Vec3::Zero();      // in drive space
  double least_height = -kInfinity;  // at which the payload comes to rest
};

// From a state to a steady velocity. `way` is a known way on from there, or empty: an axis keeps to
// it if that brings it to rest sooner. This goes by samples of the limits and ignores obstacles, so
// it still needs a certificate, and on a fixed rope a projection. If the problem has a recovery,
// speed and sway pass their limits by as little as it finds.
std::optional<Trajectory> braking(const Problem &problem, const FlatState &from,
                                  const Trajectory &way, const BrakingAim &aim = {});

// The least height at which the rope can lean as far as it may, and at which the payload has left
// the clearance of what it stands on.
double height_to_brake_at(const Problem &problem, const FlatState &from);

// The size of the acceleration that can be kept up there along an axis of drive space, to slow down
// by that `change` of velocity.
double braking_rate(const Machine &machine, const Vec3 &position, int axis, double change);

}  // namespace crane_core
