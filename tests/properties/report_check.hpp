// Judges what a result says of its plan, the exemptions and the least gap, by dense sampling.
#pragma once

#include <string>

#include "dense_check.hpp"

namespace crane_properties {

// The most that the true gap may be, as the header promises it.
double widest_gap_stated_as(double stated, const crane_config &crane);

// The first untruth found, or an empty string. `ids` go with `obstacles`.
std::string untruth_in(const crane_result &result, const crane_config &crane,
                       const std::vector<crane_obstacle> &obstacles,
                       const std::vector<crane_obstacle_id> &ids, const Pieces &pieces);

}  // namespace crane_properties
