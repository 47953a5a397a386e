#pragma once

#include <cstddef>
#include <vector>

#include "chart/figure.hpp"
#include "files/plan_file.hpp"
#include "files/scene.hpp"

namespace crane_demos {

// A request's path among the obstacles and its signals against their limits. Without a plan, it
// shows the maps alone, and the obstacle or part that is to blame.
chart::Figure plan_figure(const Scene &scene, std::size_t request, const Plan &plan,
                          const std::vector<crane_piece> &tree);

}  // namespace crane_demos
