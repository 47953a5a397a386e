// Finds the obstacles, and the crane's own parts, that a step of refinement would run into.
#pragma once

#include <span>
#include <vector>

#include "refinement/contact_plane.hpp"

namespace crane_core {

// Adds to each segment's planes, placed at `from`, those that `to` would come near. Returns
// whether there were any. See ContactPlane for `reach`.
bool add_contact_planes(const ClearanceRule &rule, const Vec3 &reach, std::span<const Pose> from,
                        std::span<const Pose> to, std::span<std::vector<ContactPlane>> planes);

}  // namespace crane_core
