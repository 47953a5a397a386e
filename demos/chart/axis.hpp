#pragma once

#include <limits>
#include <string>
#include <vector>

namespace crane_demos::chart {

// An interval of data that grows to hold what it is shown.
struct Axis {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value);  // ignores what is not finite
  // Adds a share of the length at each end, and gives an empty or flat axis some length.
  void pad(double share);
  void widen_to(double new_length);

  [[nodiscard]] double length() const { return high - low; }
  [[nodiscard]] double share_of(double value) const { return (value - low) / length(); }
};

struct Tick {
  double value;
  std::string label;
};

// At multiples of 1, 2 or 5 times a power of ten, no closer than `min_step`.
std::vector<Tick> ticks_of(const Axis &axis, double min_step);

}  // namespace crane_demos::chart
