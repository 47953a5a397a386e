// A function of time near one instant, as the first five terms of its Taylor series.
#pragma once

#include <array>
#include <cmath>

#include "maths/polynomial.hpp"

namespace crane_core {

struct Series {
  static constexpr int kTerms = 5;

  std::array<double, kTerms> terms;

  static Series from_derivatives(std::array<double, kTerms> values) {
    for (int i = 0; i < kTerms; ++i) values[i] /= kFactorial[i];
    return {values};
  }
  std::array<double, kTerms> derivatives() const {
    std::array<double, kTerms> values = terms;
    for (int i = 0; i < kTerms; ++i) values[i] *= kFactorial[i];
    return values;
  }
};

inline Series operator+(Series a, const Series &b) {
  for (int i = 0; i < Series::kTerms; ++i) a.terms[i] += b.terms[i];
  return a;
}
inline Series operator+(Series a, double b) {
  a.terms[0] += b;
  return a;
}
inline Series operator*(double a, Series b) {
  for (double &term : b.terms) term *= a;
  return b;
}
inline Series operator-(const Series &a) { return -1.0 * a; }
inline Series operator-(const Series &a, const Series &b) { return a + -b; }
inline Series operator*(const Series &a, const Series &b) {
  Series product{};
  for (int i = 0; i < Series::kTerms; ++i) {
    for (int j = 0; j <= i; ++j) product.terms[i] += a.terms[j] * b.terms[i - j];
  }
  return product;
}

inline Series reciprocal(const Series &a) {
  Series inverse{{1 / a.terms[0]}};
  for (int i = 1; i < Series::kTerms; ++i) {
    for (int j = 0; j < i; ++j)
      inverse.terms[i] -= inverse.terms[j] * a.terms[i - j] * inverse.terms[0];
  }
  return inverse;
}

inline Series square_root(const Series &a) {
  Series root{{std::sqrt(a.terms[0])}};
  for (int i = 1; i < Series::kTerms; ++i) {
    double rest = a.terms[i];
    for (int j = 1; j < i; ++j) rest -= root.terms[j] * root.terms[i - j];
    root.terms[i] = rest / (2 * root.terms[0]);
  }
  return root;
}

inline std::array<double, 2> cosine_and_sine(double angle) {
  return {std::cos(angle), std::sin(angle)};
}
inline std::array<Series, 2> cosine_and_sine(const Series &angle) {
  Series cosine{{std::cos(angle.terms[0])}};
  Series sine{{std::sin(angle.terms[0])}};
  for (int i = 1; i < Series::kTerms; ++i) {
    for (int j = 1; j <= i; ++j) {
      cosine.terms[i] -= j * angle.terms[j] * sine.terms[i - j] / i;
      sine.terms[i] += j * angle.terms[j] * cosine.terms[i - j] / i;
    }
  }
  return {cosine, sine};
}

}  // namespace crane_core
