#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>

namespace crane_properties {

// The standard fixes its engines but not its distributions, so these are spelt out.
class Dice {
 public:
  Dice(uint64_t seed, uint64_t number) : engine_(seed * 0x9E3779B97F4A7C15U + number) {}

  double between(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }
  double log_between(double low, double high) { return low * std::pow(high / low, between(0, 1)); }
  bool chance(double probability) { return between(0, 1) < probability; }
  std::size_t below(std::size_t count) { return engine_() % count; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace crane_properties
