#include "chart/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace crane_demos::chart {

void Axis::include(double value) {
  if (!std::isfinite(value)) return;
  low = std::min(low, value);
  high = std::max(high, value);
}

void Axis::pad(double share) {
  // Anything shorter is rounding noise, which is not worth magnifying.
  constexpr double kNoise = 1e-11;
  if (low > high) low = high = 0;
  const double magnitude = std::max({std::abs(low), std::abs(high), 1.0});
  if (length() < kNoise * magnitude) widen_to(std::max(0.2, 10 * kNoise * magnitude));
  const double margin = share * length();
  low -= margin;
  high += margin;
}

void Axis::widen_to(double new_length) {
  const double margin = (new_length - length()) / 2;
  low -= margin;
  high += margin;
}

std::vector<Tick> ticks_of(const Axis &axis, double min_step) {
  constexpr std::size_t kMaxTicks = 100;
  if (!std::isnormal(min_step) || min_step < 0) return {};
  const double decade = std::pow(10, std::floor(std::log10(min_step)));
  double step = 10 * decade;
  for (const double factor : {5, 2, 1}) {
    if (factor * decade >= min_step) step = factor * decade;
  }
  const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
  const double first = std::ceil(axis.low / step - 1e-9);

  std::vector<Tick> ticks;
  while (ticks.size() < kMaxTicks) {
    const double value = (first + static_cast<double>(ticks.size())) * step;
    if (value > axis.high + 1e-9 * step) break;
    const bool is_long = decimals > 4 && std::abs(value) < 1000 * step;
    const std::string digits = is_long ? fmt::format("{:.3g}", std::abs(value))
                                       : fmt::format("{:.{}f}", std::abs(value), decimals);
    ticks.push_back({value, value < 0 ? "−" + digits : digits});
  }
  return ticks;
}

}  // namespace crane_demos::chart
