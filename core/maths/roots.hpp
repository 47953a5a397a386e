// All real roots of a polynomial between 0 and a bound.
#pragma once

#include <cmath>

#include "maths/polynomial.hpp"

namespace crane_core {

struct Roots {
  std::array<double, 8> values{};
  int count = 0;

  const double *begin() const { return values.data(); }
  const double *end() const { return values.data() + count; }
};

// Descartes' rule: there are at most this many positive roots.
template <size_t Size>
int sign_changes(const Polynomial<Size> &polynomial) {
  int changes = 0;
  double last = 0;
  for (const double coefficient : polynomial) {
    if (coefficient == 0) continue;
    changes += static_cast<int>(last != 0 && (last < 0) != (coefficient < 0));
    last = coefficient;
  }
  return changes;
}

// Newton's method, falling back on bisection, for a polynomial that changes sign in the bracket.
template <size_t Size>
double root_between(const Polynomial<Size> &polynomial, double low, double high, bool rising) {
  const Polynomial<Size - 1> slope = derivative(polynomial);
  // Shares of the root. After a Newton step that small, the next would be lost in rounding.
  constexpr double kLastStep = 1e-10;
  constexpr double kNarrowestBracket = 1e-14;
  constexpr int kMostSteps = 200;  // enough for bisection alone
  double at = (low + high) / 2;
  for (int step = 0; step < kMostSteps; ++step) {
    const double value = evaluate(polynomial, at);
    ((value > 0) == rising ? high : low) = at;
    double next = at - value / evaluate(slope, at);
    if (std::abs(next - at) <= kLastStep * at) return next;
    if (!(next > low && next < high)) next = (low + high) / 2;
    if (high - low <= kNarrowestBracket * high) break;
    at = next;
  }
  return at;
}

// The points in (0, bound) where the sign changes, in rising order. Between two of its
// derivative's roots a polynomial has at most one.
template <size_t Size>
Roots roots_below(const Polynomial<Size> &polynomial, double bound) {
  Roots roots;
  if constexpr (Size > 1) {
    const int changes = sign_changes(polynomial);
    if (changes == 0) return roots;
    Roots fences = changes == 1 ? Roots{} : roots_below(derivative(polynomial), bound);
    fences.values[fences.count++] = bound;

    size_t first = 0;
    while (polynomial[first] == 0) ++first;
    bool negative = polynomial[first] < 0;
    double low = 0;
    for (const double high : fences) {
      if ((evaluate(polynomial, high) < 0) != negative) {
        roots.values[roots.count++] = root_between(polynomial, low, high, negative);
        negative = !negative;
      }
      low = high;
    }
  }
  return roots;
}

}  // namespace crane_core
