#pragma once

#include <string>

#include "trial.hpp"

namespace crane_properties {

// A scene file is in the crane's own frame, and cannot say that an obstacle was replaced or
// removed.
void write_scene(const std::string &path, const crane_config &crane,
                 const std::vector<Exchange> &record);

}  // namespace crane_properties
