// Judges a plan by dense sampling, with its own physics and geometry.
#pragma once

#include <optional>
#include <string>

#include "motion.hpp"

namespace crane_properties {

struct Demand {
  Motion start{};
  std::optional<Motion> target;  // none: rest anywhere
  double limits_hold_from = 0;
  double clearance_holds_from = 0;
  // Ends of earlier plans, whose easings or escape this one may have kept.
  std::vector<Motion> earlier_ends{};
};

// The least gap of payload and rope to an obstacle.
double gap_of(const crane_config &crane, const crane_obstacle &obstacle, const Motion &motion);

// The first fault found, or an empty string.
std::string fault_of(const crane_config &crane, const std::vector<crane_obstacle> &obstacles,
                     const Demand &demand, const Pieces &pieces, int samples = 1000);

double cost_of(double snap_weight, const Pieces &pieces);

}  // namespace crane_properties
