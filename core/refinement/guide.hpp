// A rough motion for refinement to start from.
#pragma once

#include <span>

#include "crane/crane.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// Positions along a polyline, at a pace that the crane can roughly keep. Velocity jumps at corners.
Trajectory guide_along(const Crane &crane, std::span<const Vec3> corners, const FlatState &start,
                       const FlatState &target);

// An earlier plan, bent near its ends to meet new ones, and paced for the change in distance.
Trajectory guide_bent_to(const Crane &crane, const Trajectory &earlier, const Vec3 &start,
                         const Vec3 &target);

// How far each drive gets in this time: at top speed, but a few times its range at most.
Vec3 reach_in(const Crane &crane, double duration);

}  // namespace crane_core
