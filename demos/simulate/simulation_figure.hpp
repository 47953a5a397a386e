#pragma once

#include "chart/figure.hpp"
#include "simulate/simulation.hpp"

namespace crane_demos {

// Both moves among the obstacles, with their sway, and the planned move's error and speeds.
// The simulation must have flown.
chart::Figure simulation_figure(const Scene &scene, const SimulationOptions &options,
                                const Simulation &simulation);

}  // namespace crane_demos
