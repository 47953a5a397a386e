#pragma once

#include <vector>

#include "chart/figure.hpp"
#include "files/drives.hpp"
#include "simulate/simulation.hpp"

namespace crane_demos {

// A panel for the three drives' speeds, with their limits. Where their units differ, they are drawn
// as shares of those.
chart::Panel speed_axes(const crane_config &config, const char *title);
// What a drive's speed is multiplied by on that panel.
double speed_factor(const crane_config &config, const CraneDrive &drive);

// What the drives were asked for and used of their limits and, with feedback, what was learnt.
// Every `stride`th step is drawn.
std::vector<chart::Row> driven_rows(const DrivenMove &move, std::size_t stride);

// Marks on a time axis where the load was off its plan, and where the driver replanned.
void add_driver_events(chart::Panel &panel, const driven::Record &record);

}  // namespace crane_demos
