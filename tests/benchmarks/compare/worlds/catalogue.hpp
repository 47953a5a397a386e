// The worlds of the sections on routes, by name.
#pragma once

#include <string>
#include <vector>

#include "files/scene.hpp"

namespace crane_compare {

struct World {
  crane_demos::Scene scene;
  // Random ends at the start's height. Detour has a route to each, unless the world is cut off.
  std::vector<crane_state> places;
};

std::vector<std::string> world_names();

// Whether it is made to have no way from start to target.
bool is_cut_off(const std::string &name);

// Each seed gives another world of that kind, but for the two mazes that are files. Draws in which
// Detour finds no route are passed over, except for halls, whose doorways it often closes.
World world_named(const std::string &name, int seed);

}  // namespace crane_compare
