#pragma once

#include <string>

#include "trial.hpp"

namespace crane_properties {

// The trial's requests as a scene file, which cannot say that an obstacle was replaced or removed.
std::string scene_text(const Trial &trial);

}  // namespace crane_properties
