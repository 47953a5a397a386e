// A plan's drives, sway and use of the load chart over time, against their limits.
#pragma once

#include <vector>

#include "chart/figure.hpp"
#include "crane_planner.h"
#include "files/table.hpp"

namespace crane_demos {

// `samples` is a limit_table.
std::vector<chart::Row> signal_rows(const crane_config &config, double speed_scale,
                                    const Table &samples);

}  // namespace crane_demos
