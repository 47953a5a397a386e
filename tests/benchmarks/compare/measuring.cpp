#include "measuring.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>
#include <string_view>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace crane_compare {
namespace {

double status_bytes(std::string_view key) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(key)) return 1024 * std::stod(line.substr(key.size()));
  }
  return kUnknown;
}

}  // namespace

double quantile(std::vector<double> values, double fraction) {
  if (values.empty()) return kUnknown;
  const double rank = std::max(1.0, std::ceil(fraction * static_cast<double>(values.size())));
  const auto chosen = values.begin() + static_cast<std::ptrdiff_t>(rank) - 1;
  std::nth_element(values.begin(), chosen, values.end());
  return *chosen;
}

double resident_bytes() { return status_bytes("VmRSS:"); }

double peak_bytes(const std::function<void()> &work) {
#ifdef __GLIBC__
  malloc_trim(0);  // or the work would reuse freed pages that still count as resident
#endif
  const bool peak_was_reset = (std::ofstream("/proc/self/clear_refs") << "5" << std::flush).good();
  const double before = resident_bytes();
  work();
  return peak_was_reset ? std::max(status_bytes("VmHWM:") - before, 0.0) : kUnknown;
}

}  // namespace crane_compare
