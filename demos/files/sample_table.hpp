#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "crane_planner.hpp"
#include "files/table.hpp"

namespace crane_demos {

inline constexpr std::size_t kMaxSamples = 1'000'000;

// Times `rate` a second from 0, and then `duration` itself; at least two. Throws FileError past
// kMaxSamples.
std::vector<double> times_at_rate(double duration, double rate);

// Times close enough to show every peak, with both sides of each joint, where forces may jump.
std::vector<double> times_for_drawing(const crane::Trajectory &trajectory);

// The columns t, x, y, z, alpha, beta, tension and, for each drive, its name alone and with
// _speed, _acceleration and, where it is known, _force or _torque. Pieces tell the slew only to
// within whole turns, which `start_slew` settles.
Table sample_table(const crane_config &config, const crane::Trajectory &trajectory,
                   const std::vector<double> &times, std::optional<double> start_slew = {});

// The same at times_for_drawing, with a column for each of limits_of(config).
Table limit_table(const crane_config &config, const crane::Trajectory &trajectory,
                  std::optional<double> start_slew = {});

}  // namespace crane_demos
