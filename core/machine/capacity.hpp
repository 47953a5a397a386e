// Where a gantry's payload can go, and how fast. Near any one place, a crane that slews is like
// some gantry.
#pragma once

#include "machine/spec.hpp"

namespace crane_core {

// Where the payload could hang at rest without wind.
Box travel_of(const CraneSpec &crane);
// Around where it can in this wind.
Box workspace_of(const CraneSpec &crane);
// The accelerations that the payload can keep up along each axis within sway, force and drive
// limits, while it passes through that velocity.
Box accelerations_at(const CraneSpec &crane, const Vec3 &velocity);
// What it can reach along each axis, either way.
Vec3 top_speed_of(const CraneSpec &crane);
// What it can keep up along each axis, either way, up to that speed.
Vec3 steady_acceleration_of(const CraneSpec &crane);

}  // namespace crane_core
