// The angle of a unit vector, from -pi to pi, for each number type and as vector code.
#pragma once

#include <numbers>

#include "maths/dual.hpp"
#include "maths/series.hpp"
#include "maths/taylor_model.hpp"

namespace crane_core {

// Exact to rounding. Three halvings of the angle leave a tangent below 0.2 for the series.
CRANE_INLINE double angle_of_unit(double cosine, double sine) {
  double tangent = sine / (1 + std::abs(cosine));
  tangent /= 1 + std::sqrt(1 + square(tangent));
  tangent /= 1 + std::sqrt(1 + square(tangent));
  double series = 0;
  CRANE_UNROLL
  for (int odd = 21; odd > 0; odd -= 2) series = 8.0 / odd - series * square(tangent);
  const double folded = tangent * series;
  return cosine >= 0 ? folded : std::copysign(std::numbers::pi, sine) - folded;
}

CRANE_INLINE Dual angle_of_unit(const Dual &cosine, const Dual &sine) {
  return {angle_of_unit(cosine.value, sine.value),
          cosine.value * sine.derivative - sine.value * cosine.derivative};
}

// It goes on beyond pi where the vector turns past that, so a proof sees the crossing.
CRANE_INLINE TaylorModel angle_of_unit(const TaylorModel &cosine, const TaylorModel &sine) {
  TaylorModel turn = cosine.value * sine - sine.value * cosine;
  const double size = turn.spread();
  // What the arc sine adds to its argument.
  turn.rest = size < 1 ? turn.rest + size * size * size / (6 * (1 - size * size)) : kInfinity;
  return turn + angle_of_unit(cosine.value, sine.value);
}

inline Series angle_of_unit(const Series &cosine, const Series &sine) {
  const Series turn = cosine.terms[0] * sine - sine.terms[0] * cosine;
  return turn + (1.0 / 6) * (turn * turn * turn) + angle_of_unit(cosine.terms[0], sine.terms[0]);
}

}  // namespace crane_core
