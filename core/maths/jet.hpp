// A quantity with its first two time derivatives, over doubles or Taylor models.
#pragma once

#include "maths/taylor_model.hpp"

namespace crane_core {

template <class Number>
struct Jet {
  Number value;
  Number rate;
  Number acceleration;
};

template <class Number>
CRANE_INLINE Jet<Number> operator+(const Jet<Number> &a, const Jet<Number> &b) {
  return {a.value + b.value, a.rate + b.rate, a.acceleration + b.acceleration};
}

template <class Number>
CRANE_INLINE Jet<Number> operator-(const Jet<Number> &a) {
  return {-a.value, -a.rate, -a.acceleration};
}

template <class Number>
CRANE_INLINE Jet<Number> operator*(const Jet<Number> &a, const Jet<Number> &b) {
  return {a.value * b.value, a.rate * b.value + a.value * b.rate,
          a.acceleration * b.value + 2.0 * (a.rate * b.rate) + a.value * b.acceleration};
}

// a / b, given 1 / b.value so that several quotients share one division.
template <class Number>
CRANE_INLINE Jet<Number> quotient(const Jet<Number> &a, const Jet<Number> &b,
                                  const Number &inverse) {
  const Number value = a.value * inverse;
  const Number rate = (a.rate - value * b.rate) * inverse;
  return {value, rate, (a.acceleration - 2.0 * (rate * b.rate) - value * b.acceleration) * inverse};
}

// The length of (a, b, 1).
template <class Number>
CRANE_INLINE Jet<Number> length_with_unit(const Jet<Number> &a, const Jet<Number> &b) {
  const Number value = square_root(a.value * a.value + b.value * b.value + 1.0);
  const Number inverse = reciprocal(value);
  const Number rate = (a.value * a.rate + b.value * b.rate) * inverse;
  const Number sum = a.rate * a.rate + b.rate * b.rate + a.value * a.acceleration +
                     b.value * b.acceleration - rate * rate;
  return {value, rate, sum * inverse};
}

}  // namespace crane_core
