#pragma once

#include "random_site.hpp"

namespace crane_properties {

// The members that the type has.
std::vector<uint32_t> members_of(const crane_config &crane);

// Some of the steel that such a crane has, and odd shapes on any member. Each leaves the way open.
void add_random_parts(Site &site, Dice &dice);

}  // namespace crane_properties
