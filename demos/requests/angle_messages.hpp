#pragma once

#include <string>

namespace crane_demos {

// A message of the library with its angles in degrees, as a scene gives them.
std::string in_degrees(const std::string &message);

}  // namespace crane_demos
