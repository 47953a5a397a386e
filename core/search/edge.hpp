// LQMT moves, slowed until they respect the limits.
#pragma once

#include <optional>

#include "certification/certify.hpp"
#include "steering/lqmt.hpp"

namespace crane_core {

struct Edge {
  double duration = 0;
  double cost = 0;
};

// The quickest certified move found that takes at least `shortest` and costs less than `budget`.
// It tries durations up to `most_time_scaling` times the unconstrained best.
std::optional<Edge> certified_edge(const Problem &problem, const LqmtMoves &moves, double shortest,
                                   double budget, double most_time_scaling);

}  // namespace crane_core
