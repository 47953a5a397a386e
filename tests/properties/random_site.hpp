// A random crane, a way that it can creep along, and obstacles that leave that way open.
#pragma once

#include <optional>

#include "dice.hpp"
#include "motion.hpp"

namespace crane_properties {

struct Site {
  crane_config crane{};
  // Slow enough moves between these, from rest to rest, keep every limit and the clearance.
  std::vector<Point> way;
  double margin = 0;  // m that obstacles keep from the way, beyond the clearance
};

crane_config random_crane(Dice &dice);
// The hoist's range then has no width, or up to 2 % of its length.
void fix_rope(crane_config &crane, Dice &dice);
// For that share of the cases. It has dice of its own, so the other cases do not depend on it.
void fix_some_ropes(crane_config &crane, uint64_t percent, uint64_t seed, uint64_t number);
bool has_fixed_rope(const crane_config &crane);
// Some of damping, wind and a reserve, which leave the crane able to move.
void add_air_and_reserve(crane_config &crane, Dice &dice);
// Where the load can hang, now and then at the very end of a range.
Point random_point(const crane_config &crane, Dice &dice);
Site random_site(const crane_config &crane, Dice &dice);

// As large as the way allows, up to a random size. None if `center` is too near the way.
std::optional<crane_obstacle> random_obstacle(const Site &site, const Point &center, Dice &dice);
// Many of them stand between the ends of the way.
std::vector<crane_obstacle> random_obstacles(const Site &site, Dice &dice);
// The same, and a block under each end, within the clearance or touching it. The way now rises from
// those. A fixed rope cannot lift its load off a block, and gets none.
std::vector<crane_obstacle> obstacles_with_supports(Site &site, Dice &dice);

}  // namespace crane_properties
