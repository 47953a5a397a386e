// One LQMT move in drive space: an edge on a gantry, and an arc round a mast.
#pragma once

#include <optional>

#include "problem/problem.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// The one piece of drive space that joins two states in that time.
Trajectory drive_move(const Machine &machine, const FlatState &from, const FlatState &to,
                      double duration);

struct DriveMove {
  Trajectory motion;
  double cost;
};

// As certified_edge. Without a target it ends at rest anywhere. A move that takes no longer than
// `ample` seconds is never too slow.
std::optional<DriveMove> certified_drive_move(const Problem &problem, const FlatState &from,
                                              const std::optional<FlatState> &to, double shortest,
                                              double budget, double most_time_scaling,
                                              double ample = 0);

}  // namespace crane_core
