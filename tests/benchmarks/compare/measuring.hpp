// Clocks, quantiles and memory.
#pragma once

#include <chrono>
#include <functional>
#include <limits>
#include <vector>

namespace crane_compare {

// The time or cost of a run that found nothing, so that failures count against a quantile.
inline constexpr double kNever = std::numeric_limits<double>::infinity();
inline constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kMebibyte = 1 << 20;

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// By nearest rank, so it is always one of the values; kUnknown if there are none.
double quantile(std::vector<double> values, double fraction);
inline double median(const std::vector<double> &values) { return quantile(values, 0.5); }

// Both are kUnknown without Linux's /proc.
double resident_bytes();
// How far `work` raises the resident memory above where it began.
double peak_bytes(const std::function<void()> &work);

}  // namespace crane_compare
