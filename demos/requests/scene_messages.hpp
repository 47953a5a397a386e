// Rewords the library's messages, which name fields of the C ABI and number obstacles and
// parts, with the scene's file, lines, keys, names and degrees.
#pragma once

#include <cstddef>
#include <string>

#include "files/plan_file.hpp"
#include "files/scene.hpp"

namespace crane_demos {

// For a refused crane_config, or a refused array of the scene's obstacles from its first on.
std::string explain_value(const Scene &scene, const std::string &message);

// For a failed request; 0 is the first.
std::string explain_request(const Scene &scene, std::size_t request, const Plan &failed);

}  // namespace crane_demos
