// Encloses a function of u in [-1, 1] by a parabola and a bound on the rest (Makino and Berz,
// 2003). The bound shrinks with the cube of the interval, where plain intervals shrink only
// linearly.
#pragma once

#include <cmath>

#include "maths/lanes.hpp"
#include "maths/vector.hpp"

namespace crane_core {

struct TaylorModel {
  double value;
  double slope;
  double bend;
  double rest;

  // How far the function can be from `value`.
  CRANE_INLINE double spread() const { return std::abs(slope) + std::abs(bend) + rest; }

  CRANE_INLINE double highest() const { return value + parabola_top(std::abs(slope), bend) + rest; }
  CRANE_INLINE double lowest() const { return value - parabola_top(std::abs(slope), -bend) - rest; }

 private:
  CRANE_INLINE static double parabola_top(double rise, double curve) {
    const bool peaks_inside = rise < -2 * curve;
    const double at = peaks_inside ? rise / (-2 * curve) : 1.0;
    return (rise + curve * at) * at;
  }
};

CRANE_INLINE TaylorModel operator+(const TaylorModel &a, const TaylorModel &b) {
  return {a.value + b.value, a.slope + b.slope, a.bend + b.bend, a.rest + b.rest};
}
CRANE_INLINE TaylorModel operator-(const TaylorModel &a, const TaylorModel &b) {
  return {a.value - b.value, a.slope - b.slope, a.bend - b.bend, a.rest + b.rest};
}
CRANE_INLINE TaylorModel operator-(const TaylorModel &a) {
  return {-a.value, -a.slope, -a.bend, a.rest};
}
CRANE_INLINE TaylorModel operator+(const TaylorModel &a, double b) {
  return {a.value + b, a.slope, a.bend, a.rest};
}
CRANE_INLINE TaylorModel operator*(double a, const TaylorModel &b) {
  return {a * b.value, a * b.slope, a * b.bend, std::abs(a) * b.rest};
}

CRANE_INLINE TaylorModel operator*(const TaylorModel &a, const TaylorModel &b) {
  const double dropped = std::abs(a.slope * b.bend + a.bend * b.slope) + std::abs(a.bend * b.bend);
  const double a_size = std::abs(a.value) + std::abs(a.slope) + std::abs(a.bend);
  return {a.value * b.value, a.value * b.slope + a.slope * b.value,
          a.value * b.bend + a.slope * b.slope + a.bend * b.value,
          dropped + a_size * b.rest + a.rest * (std::abs(b.value) + b.spread())};
}

// f(a) for f(a.value * (1 + d)) = scale * (1 + first * d + second * d^2 + ...), whose further
// coefficients are at most `third` in size. The bound is infinite unless `a` is surely positive.
CRANE_INLINE TaylorModel power_series(const TaylorModel &a, double scale, double first,
                                      double second, double third) {
  const TaylorModel d = (1 / a.value) * TaylorModel{0, a.slope, a.bend, a.rest};
  const double size = d.spread();
  TaylorModel sum = first * d + second * (d * d) + 1.0;
  sum.rest += third * size * size * size / (1 - size);
  sum = scale * sum;
  sum.rest = a.value > a.spread() ? sum.rest : kInfinity;
  return sum;
}

CRANE_INLINE TaylorModel reciprocal(const TaylorModel &a) {
  return power_series(a, 1 / a.value, -1, 1, 1);
}
CRANE_INLINE TaylorModel square_root(const TaylorModel &a) {
  return power_series(a, std::sqrt(a.value), 0.5, -0.125, 0.0625);
}

CRANE_INLINE double reciprocal(double value) { return 1 / value; }
CRANE_INLINE double square_root(double value) { return std::sqrt(value); }

}  // namespace crane_core
