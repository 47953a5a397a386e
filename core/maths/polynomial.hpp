// Polynomials as arrays of coefficients in rising powers.
#pragma once

#include <array>
#include <cstddef>

#include "maths/lanes.hpp"

namespace crane_core {

template <size_t Size>
using Polynomial = std::array<double, Size>;

template <size_t Size>
CRANE_INLINE double evaluate(const Polynomial<Size> &polynomial, double at) {
  double value = polynomial[Size - 1];
  CRANE_UNROLL
  for (size_t i = 2; i <= Size; ++i) value = value * at + polynomial[Size - i];
  return value;
}

template <size_t Size>
CRANE_INLINE Polynomial<Size - 1> derivative(const Polynomial<Size> &polynomial) {
  Polynomial<Size - 1> result;
  CRANE_UNROLL
  for (size_t i = 1; i < Size; ++i) result[i - 1] = static_cast<double>(i) * polynomial[i];
  return result;
}

// Rewrites p(t) as p(origin + t). Only the first `Wanted` coefficients are completed.
template <size_t Wanted, size_t Size>
CRANE_INLINE void shift_origin(Polynomial<Size> &polynomial, double origin) {
  CRANE_UNROLL
  for (size_t done = 0; done < Wanted; ++done) {
    CRANE_UNROLL
    for (size_t i = Size - 1; i > 0; --i) {
      if (i > done) polynomial[i - 1] += origin * polynomial[i];
    }
  }
}

inline constexpr std::array<double, 8> kFactorial = {1, 1, 2, 6, 24, 120, 720, 5040};

constexpr double binomial(int n, int k) {
  return kFactorial[n] / (kFactorial[k] * kFactorial[n - k]);
}

// The 4-point Gauss-Legendre rule on [0, 1], exact up to degree 7.
inline constexpr std::array<double, 4> kGaussNodes = {0.06943184420297371, 0.33000947820757187,
                                                      0.6699905217924281, 0.9305681557970263};
inline constexpr std::array<double, 4> kGaussWeights = {0.17392742256872692, 0.32607257743127305,
                                                        0.32607257743127305, 0.17392742256872692};

}  // namespace crane_core
