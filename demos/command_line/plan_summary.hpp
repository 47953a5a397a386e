#pragma once

#include <string>
#include <vector>

#include "files/plan_file.hpp"
#include "files/scene.hpp"

namespace crane_demos {

// For people: the first plan's figures, a line for each request, and the peak use of each limit.
std::string summarize(const Scene &scene, const std::vector<Plan> &plans);

}  // namespace crane_demos
