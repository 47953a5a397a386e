// A guide is the initial guess: a rough motion for refinement to start from.
#pragma once

#include <span>

#include "machine/machine.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// Positions along a polyline, at a pace that the crane can roughly keep. Velocity jumps at corners.
// Empty if the polyline has no length.
Trajectory guide_along(const Machine &machine, std::span<const Vec3> route, const FlatState &start,
                       const FlatState &target);

// An earlier plan, bent near its ends to meet new ones, and paced for the change in distance.
Trajectory guide_bent_to(const Machine &machine, const Trajectory &earlier, const Vec3 &start,
                         const Vec3 &target);

// The length in which refinement measures slack: how far a drive gets in this time at top speed,
// but a few times its range at most.
double reach_in(const Machine &machine, const Ratings::Drive &drive, double duration);
// Likewise the payload, along each axis.
Vec3 reach_in(const Machine &machine, double duration);

}  // namespace crane_core
