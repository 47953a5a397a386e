// Makes a sound plan wrong by a hair and for an instant, which crane_planner_check must notice, or
// all but wrong, which it must pass. A grosser fault shows that the dense check can fail too.
#pragma once

#include <string>

#include "random_crane.hpp"

namespace crane_properties {

// Each returns what was misjudged, or an empty string. A speck or a ball is an obstacle beside the
// payload, the rope or a part, or else one more part beside the payload or the rope.
std::string unnoticed_speck(const Crane &crane, const Pieces &plan, Dice &dice);
std::string misjudged_ball(const Crane &crane, const Pieces &plan, Dice &dice);
// Of a drive's limit, the sway limit or the load chart.
std::string misjudged_limit(const Crane &crane, const Pieces &plan, Dice &dice);

}  // namespace crane_properties
