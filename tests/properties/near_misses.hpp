// Makes a sound plan wrong by a hair and for an instant, which crane_planner_check must notice.
// A grosser form of the same fault shows that the dense check can fail too.
#pragma once

#include <string>

#include "dice.hpp"
#include "motion.hpp"

namespace crane_properties {

// Both return what went unnoticed, or an empty string.
std::string unnoticed_speck(const crane_config &crane, const Pieces &plan, Dice &dice);
std::string unnoticed_excess(const crane_config &crane, const Pieces &plan, Dice &dice);

}  // namespace crane_properties
