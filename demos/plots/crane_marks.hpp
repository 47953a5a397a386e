// Draws the crane itself on a map: its parts, and a slewing crane's mast and jib or boom.
#pragma once

#include "chart/figure.hpp"
#include "plots/crane_pose.hpp"
#include "plots/outline.hpp"

namespace crane_demos {

inline constexpr const char *kStartColour = chart::kPalette[2];
inline constexpr const char *kTargetColour = chart::kPalette[1];

// In the colours of the start and of the target; what looks the same at both is grey.
void add_crane_at_ends(chart::Panel &map, View view, const crane_config &config,
                       DrivePositions start, DrivePositions target);

// The jib's or boom's centre line, from the axis or hinge to the end of the reach.
std::vector<chart::Point> arm_line(View view, const crane_config &config, DrivePositions drives);

}  // namespace crane_demos
