#pragma once

#include <cstddef>

#include "bullet_sim/flight.hpp"
#include "files/table.hpp"

namespace crane_demos {

// A row for every `stride`th step: t, x, y, z, alpha, beta, each drive's position and _speed, and
// tracking_error.
Table flight_table(const crane_config &config, const crane::bullet::FlightReport &report,
                   std::size_t stride = 1);

}  // namespace crane_demos
