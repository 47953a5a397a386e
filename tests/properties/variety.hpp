// What one case has of the features that the options give a share of all cases. Each has dice of
// its own, so that leaving one out changes nothing else that is drawn.
#pragma once

#include "level.hpp"
#include "options.hpp"
#include "random_site.hpp"

namespace crane_properties {

class Variety {
 public:
  Variety(const Options &options, uint64_t number) : options_(options), number_(number) {}

  [[nodiscard]] uint32_t type() const;
  // Perhaps with a fixed rope and a turned load.
  [[nodiscard]] Crane crane(uint32_t type, Dice &dice) const;
  // Its crane may have got parts.
  [[nodiscard]] Site site(const Crane &crane, Dice &dice) const;
  [[nodiscard]] Level level(const crane_config &crane) const;

 private:
  enum Feature { kFixedRope, kType, kYaw, kParts, kLevel };

  [[nodiscard]] Dice dice_for(Feature feature) const;

  const Options &options_;
  uint64_t number_;
};

// Such as "tower, 3 parts".
std::string description_of(const crane_config &crane);

}  // namespace crane_properties
