// Random cranes of every type and size, and their air.
#pragma once

#include <memory>

#include "data_sheet.hpp"
#include "dice.hpp"

namespace crane_properties {

struct Part {
  const char *name;
  uint32_t on;
  crane_obstacle shape;
  std::vector<double> vertices{};  // of a hull
};

// A config that keeps what it points to.
struct Crane : crane_config {
  // Where trolley or luff is sure to be of use: the load chart and a low boom may narrow its range.
  std::array<double, 2> working_range{};
  std::vector<std::shared_ptr<const void>> arrays{};

  void add_part(Part part);
  // Its ranges are those, less that share of its size at each end.
  [[nodiscard]] crane_config narrowed(double share) const;
};

// Without parts.
Crane random_crane(uint32_t type, Dice &dice);
// The hoist's range then has no width, or up to 2 % of its length.
void fix_rope(Crane &crane, Dice &dice);
bool has_fixed_rope(const crane_config &crane);
// Takes all travel from a gantry's bridge or trolley.
void keep_one_rail(Crane &crane, int still_drive);
// The planner is sure to use the luff's range from here on.
double least_luff(const crane_config &crane);
// Some of damping, wind and a reserve, which leave the crane able to move.
void add_air_and_reserve(crane_config &crane, Dice &dice);

}  // namespace crane_properties
