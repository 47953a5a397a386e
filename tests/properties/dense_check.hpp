// Judges a plan by dense sampling, with its own physics and geometry.
#pragma once

#include <optional>
#include <string>

#include "gaps.hpp"

namespace crane_properties {

struct Demand {
  Motion start{};
  std::optional<Motion> target;  // none: rest anywhere
  double limits_hold_from = 0;
  double clearance_holds_from = 0;
  // Ends of earlier plans, whose easings or escape this one may have kept.
  std::vector<Motion> earlier_ends{};
  std::optional<double> slew{};  // at the start; none: in the turn nearest to its range's middle
};

// The first fault found, or an empty string.
std::string fault_of(const crane_config &crane, const Obstacles &obstacles, const Demand &demand,
                     const Pieces &pieces, int samples = 1000);

double cost_of(double snap_weight, const Pieces &pieces);

}  // namespace crane_properties
