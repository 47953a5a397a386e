// Judges what a result says of its plan, the exemptions and the least gap, by dense sampling.
#pragma once

#include <string>

#include "crane_planner.hpp"
#include "dense_check.hpp"

namespace crane_properties {

// The most that the true gap may be, as the header promises it.
double widest_gap_stated_as(double stated, const crane_config &crane);

// Whether the drives that the library samples are those of its pieces, with a continuous slew. The
// first untruth found, or an empty string.
std::string untruth_in_samples(const crane::Trajectory &trajectory, const crane_config &crane,
                               const Pieces &pieces);

// The first untruth found, or an empty string. `ids` go with `obstacles`.
std::string untruth_in(const crane_result &result, const crane_config &crane,
                       const Obstacles &obstacles, const std::vector<crane_obstacle_id> &ids,
                       const Pieces &pieces);

}  // namespace crane_properties
