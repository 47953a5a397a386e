// What an operator expects of a move from rest to rest with nothing in its way.
#pragma once

#include <string>

#include "motion.hpp"

namespace crane_properties {

// Each returns its complaint, or an empty string.

// A slew takes the shortest way that its range allows.
std::string needless_slewing(const crane_config &crane, const Pieces &plan);
// A trolley or luff on a slewing crane stays between where it starts and ends, unless it comes in
// to slew faster.
std::string needless_reaching(const crane_config &crane, double snap_weight, const Pieces &plan);
// The move is not much longer than its slowest drive needs.
std::string needless_time(const crane_config &crane, double snap_weight, const Pieces &plan);

}  // namespace crane_properties
