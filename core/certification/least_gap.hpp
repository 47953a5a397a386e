// How near a trajectory comes to anything.
#pragma once

#include "certification/arc.hpp"
#include "problem/clearance_rule.hpp"

namespace crane_core {

struct Gap {
  double metres = kInfinity;
  ObstacleId obstacle = 0;
  int body = 0;
};

// The least of the gaps that the rule is about, at that instant; or `limit` if that is less.
Gap gap_at(const ClearanceRule &rule, const Arc<1> &instant, Gap limit);

// The widest true gap for which `least_gap` may report `gap`.
double widest_reported_as(const Machine &machine, double gap);

// A proven lower bound on the gap throughout pieces that are certified under this rule. The true
// gap, at that obstacle, is greater by 5 % or a ten-thousandth of the longest rope at most.
Gap least_gap(const ClearanceRule &rule, std::span<const Piece> pieces);

}  // namespace crane_core
