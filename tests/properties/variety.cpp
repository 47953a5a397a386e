#include "variety.hpp"

#include <fmt/core.h>

#include "random_parts.hpp"

namespace crane_properties {

Dice Variety::dice_for(Feature feature) const {
  return {options_.seed, ~number_ ^ (static_cast<uint64_t>(feature) << 56U)};
}

uint32_t Variety::type() const {
  return options_.type.value_or(dice_for(kType).below(kTypeNames.size()));
}

Crane Variety::crane(uint32_t type, Dice &dice) const {
  Crane crane = random_crane(type, dice);
  if (Dice own = dice_for(kFixedRope); own.below(100) < options_.fixed_ropes) fix_rope(crane, own);
  if (Dice own = dice_for(kYaw); own.below(100) < options_.yaws) {
    crane.payload_yaw = own.chance(0.2) ? kTurn / 4 : own.between(-kTurn / 2, kTurn / 2);
  }
  return crane;
}

Site Variety::site(const Crane &crane, Dice &dice) const {
  Site site = random_site(crane, dice);
  if (Dice own = dice_for(kParts); own.below(100) < options_.parts) add_random_parts(site, own);
  return site;
}

Level Variety::level(const crane_config &crane) const {
  Dice own = dice_for(kLevel);
  return own.below(100) < options_.levels ? Level(size_of(crane), own) : Level();
}

std::string description_of(const crane_config &crane) {
  std::string text(kTypeNames.at(crane.type));
  if (slews(crane) && !is_endless(crane)) {
    text += fmt::format(", {:.2f} turns", (crane.slew_range[1] - crane.slew_range[0]) / kTurn);
  }
  if (crane.part_count > 0) text += fmt::format(", {} parts", crane.part_count);
  if (has_fixed_rope(crane)) text += ", fixed rope";
  if (point_of(crane.wind_force) != Point{}) text += ", wind";
  return text;
}

}  // namespace crane_properties
