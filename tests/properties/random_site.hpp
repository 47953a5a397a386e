// A way that a crane can creep along, and obstacles that leave that way open.
#pragma once

#include <optional>

#include "gaps.hpp"
#include "random_crane.hpp"

namespace crane_properties {

struct Site {
  Crane crane{};
  // Slow enough legs between these, from rest to rest, keep every limit and the clearance.
  std::vector<Point> way;
  double margin = 0;  // m that obstacles and parts keep from the way, beyond the clearance
};

// Each coordinate is between -1 and 1.
Point random_vector(Dice &dice);
// Where the load can hang, now and then at the very end of a range.
Point random_point(const Crane &crane, Dice &dice);
Site random_site(const Crane &crane, Dice &dice);

Poses poses_on_way(const Site &site);
// Whether the pairs keep the clearance and the margin all along a way that has those poses.
bool is_open(const Site &site, const Pairs &pairs, const Poses &poses);
// Changes the way, unless the new one leaves a range or comes near a part.
bool take_way(Site &site, const std::vector<Point> &way);

// As large as the way allows, up to a random size. None if `center` is too near the way.
std::optional<crane_obstacle> random_obstacle(const Site &site, const Point &center, Dice &dice);
// Many of them stand between the ends of the way.
Obstacles random_obstacles(const Site &site, Dice &dice);
// The same, and a block under each end, within the clearance or touching it. The way now rises from
// those. A fixed rope cannot lift its load off a block, and gets none.
Obstacles obstacles_with_supports(Site &site, Dice &dice);

}  // namespace crane_properties
