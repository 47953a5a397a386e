// One random shift: a crane, a world, sensors or none, and a series of orders and mishaps.
#pragma once

#include <cstdint>
#include <string>

#include "options.hpp"

namespace crane_properties {

// The first fault, or an empty string.
std::string work_shift(const Options &options, uint64_t number);

}  // namespace crane_properties
