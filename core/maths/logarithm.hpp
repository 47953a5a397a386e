// The natural logarithm as vector code. Unlike the C library's, it gives the same bits everywhere.
#pragma once

#include <bit>
#include <cstdint>
#include <numbers>

#include "maths/lanes.hpp"

namespace crane_core {

// To about 1e-14, for a positive number that is not subnormal. Infinity and NaN give NaN.
CRANE_INLINE double logarithm(double value) {
  // Splits it into a power of two and a factor between sqrt(1/2) and sqrt(2).
  constexpr auto kOne = std::bit_cast<uint64_t>(1.0);
  constexpr uint64_t kShift = kOne - std::bit_cast<uint64_t>(std::numbers::sqrt2 / 2);
  constexpr int kFractionBits = 52;
  const auto bits = std::bit_cast<uint64_t>(value);
  const uint64_t exponent = (bits + kShift) >> kFractionBits;
  const auto factor = std::bit_cast<double>(bits + kOne - (exponent << kFractionBits));
  // Only AVX-512 can convert whole vectors of these integers, so the exponent is put into a double.
  constexpr double kUnitPlace = 0x1p52;
  const double power =
      std::bit_cast<double>(std::bit_cast<uint64_t>(kUnitPlace) | exponent) - (kUnitPlace + 1023);
  // The series of 2 atanh(x).
  const double x = (factor - 1) / (factor + 1);
  double series = 0;
  CRANE_UNROLL
  for (int odd = 17; odd > 0; odd -= 2) series = series * (x * x) + 2.0 / odd;
  return power * std::numbers::ln2 + x * series + 0 * value;
}

}  // namespace crane_core
