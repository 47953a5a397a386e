// Obstacles and parts as a summary or a figure calls them: by their quoted name, or else their key.
#pragma once

#include <cstdint>
#include <string>

#include "files/scene.hpp"

namespace crane_demos {

// Both count from 1, as the library's results do.
std::string obstacle_name(const Scene &scene, crane_obstacle_id id);
std::string part_name(const Scene &scene, uint32_t number);

// What comes close, by a result's obstacle and part, of which one may be 0:
// `to "crate"`, `from part "jib" to "crate"` or `from the load to part "mast"`.
std::string gap_ends(const Scene &scene, crane_obstacle_id obstacle, uint32_t part);

}  // namespace crane_demos
