#pragma once

#include <vector>

#include "simulate/simulation.hpp"

namespace crane_demos {

// The route of the stages, driven on motors in straight trapezoids that stop at each corner and
// wherever a new plan takes over. The load gets the same push at the same place, and no answer.
// The first stage must have a plan.
FlownMove fly_trapezoids(const Scene &scene, double rate, const std::vector<Stage> &stages);

}  // namespace crane_demos
