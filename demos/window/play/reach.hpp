// Where a crane of any type can take its load.
#pragma once

#include "window/play/obstacles.hpp"

namespace crane_demos {

// Of the drives: their ranges, less what the load chart and the sway limit rule out.
[[nodiscard]] Bounds working_ranges(const crane_config &config);

// Around all that the payload can reach, from the ground up to the rope's highest top.
[[nodiscard]] Bounds workspace_of(const crane_config &config, const Obstacles &obstacles);

// Half of the size of an upright box along x and y that holds the payload at any slew.
[[nodiscard]] btVector3 payload_half_size(const crane_config &config);

}  // namespace crane_demos
