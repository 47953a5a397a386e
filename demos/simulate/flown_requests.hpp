#pragma once

#include <cstddef>
#include <vector>

#include "files/scene.hpp"

namespace crane_demos {

// The requests that one crane can fly in a row: the first, and each replan that has `at`.
struct FlownRequests {
  // Holds only those replans. The target and obstacles of a replan that is left out pass to the
  // next one that is flown.
  Scene scene;
  std::vector<std::size_t> numbers;  // of each request in the whole scene
};
FlownRequests flown_requests(const Scene &scene);

// The scene as a host would give it to the planner: with the obstacles that the adapter makes of
// Bullet's collision shapes. They must be valid.
Scene through_bullet(Scene scene);

}  // namespace crane_demos
