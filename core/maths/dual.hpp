// Dual numbers, which carry one directional derivative through a formula.
#pragma once

#include <cmath>

#include "maths/lanes.hpp"

namespace crane_core {

struct Dual {
  double value;
  double derivative;
};

CRANE_INLINE Dual operator+(const Dual &a, const Dual &b) {
  return {a.value + b.value, a.derivative + b.derivative};
}
CRANE_INLINE Dual operator-(const Dual &a) { return {-a.value, -a.derivative}; }
CRANE_INLINE Dual operator-(const Dual &a, const Dual &b) { return a + -b; }
CRANE_INLINE Dual operator+(const Dual &a, double b) { return {a.value + b, a.derivative}; }
CRANE_INLINE Dual operator*(double a, const Dual &b) { return {a * b.value, a * b.derivative}; }
CRANE_INLINE Dual operator*(const Dual &a, const Dual &b) {
  return {a.value * b.value, a.derivative * b.value + a.value * b.derivative};
}
CRANE_INLINE Dual reciprocal(const Dual &a) {
  return {1 / a.value, -a.derivative / (a.value * a.value)};
}
CRANE_INLINE Dual square_root(const Dual &a) {
  const double root = std::sqrt(a.value);
  return {root, a.derivative / (2 * root)};
}

}  // namespace crane_core
