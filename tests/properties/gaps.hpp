// The pairs of things that must keep the clearance, and their gaps.
#pragma once

#include <algorithm>
#include <string>

#include "poses.hpp"

namespace crane_properties {

using Obstacles = std::vector<crane_obstacle>;

// Payload or rope with an obstacle or a part, or a part with an obstacle.
struct Pair {
  uint32_t verdict;                // of a hit
  uint32_t part;                   // from 1; or 0
  const crane_obstacle *obstacle;  // or none
  Travel levers;

  // The gap changes by no more than this does.
  [[nodiscard]] double travel_at(const Pose &pose) const;
};
using Pairs = std::vector<Pair>;

Pairs pairs_with_obstacle(const crane_config &crane, const crane_obstacle &obstacle);
Pairs pairs_with_part(const crane_config &crane, uint32_t part);
Pairs all_pairs(const crane_config &crane, const Obstacles &obstacles);

double gap_of(const crane_config &crane, const Pair &pair, const Pose &pose);
// Such as "part 2 and obstacle 0".
std::string name_of(const Pair &pair, const Obstacles &obstacles);

// Calls visit(pose, gap), which returns the gap that is of interest from there on. It passes over
// poses that cannot have less, since a gap shrinks no faster than the crane moves.
template <typename Visit>
void scan_gaps(const crane_config &crane, const Pair &pair, const Poses &poses, Visit visit) {
  for (auto pose = poses.begin(); pose != poses.end();) {
    const double gap = gap_of(crane, pair, *pose);
    const double safe_until = pair.travel_at(*pose) + gap - visit(*pose, gap);
    pose = std::partition_point(pose + 1, poses.end(), [&](const Pose &later) {
      return pair.travel_at(later) < safe_until;
    });
  }
}

// The least gap at those poses, or `limit` if that is less.
double least_gap(const crane_config &crane, const Pairs &pairs, const Poses &poses, double limit);
// Whether it is `gap` or more.
bool keeps_gap(const crane_config &crane, const Pairs &pairs, const Poses &poses, double gap);

}  // namespace crane_properties
