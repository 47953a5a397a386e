// Where a crane's rope, load and parts are, for given positions of its drives.
#pragma once

#include <array>
#include <span>

#include "crane_planner.h"

namespace crane_demos {

using DrivePositions = std::span<const double, 3>;

std::array<double, 3> rope_top(const crane_config &config, DrivePositions drives);

// The drives that hold a load at rest at `position`, or as near to it as they reach.
std::array<double, 3> drives_at_rest(const crane_config &config,
                                     std::span<const double, 3> position);

// The shape as a jib or boom at that slew has it, with x along itself.
crane_obstacle seen_from_slew(crane_obstacle shape, double slew);

// As obstacles in the crane's frame.
crane_obstacle posed_part(const crane_config &config, const crane_part &part,
                          DrivePositions drives);
crane_obstacle posed_payload(const crane_config &config, std::span<const double, 3> position,
                             DrivePositions drives);

}  // namespace crane_demos
