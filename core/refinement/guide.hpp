// A rough motion for refinement to start from, and where its spline gets its knots.
#pragma once

#include <span>
#include <vector>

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

// Shares of the duration: short spans at the ends, where forces ramp, and long ones only where
// the guide keeps its velocity. `detail` scales the number of spans, a multiple of kLanes.
std::vector<double> knots_for(const Crane &crane, const Trajectory &guide, double detail);

}  // namespace crane_core
