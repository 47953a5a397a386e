#pragma once

#include "chart/figure.hpp"
#include "files/table.hpp"
#include "simulate/simulation.hpp"

namespace crane_demos {

// A row for every `stride`th step: t, x, y, z, alpha, beta, each drive's position and _speed, and
// tracking_error.
Table flight_table(const crane::bullet::FlightReport &report, std::size_t stride = 1);

// Both moves among the obstacles, with their sway, and the planned move's error and speeds.
// The simulation must have flown.
chart::Figure simulation_figure(const Scene &scene, const SimulationOptions &options,
                                const Simulation &simulation);

}  // namespace crane_demos
