#include "trajectory/piece.hpp"

#include <algorithm>

namespace crane_core {
namespace {

constexpr int kDegree = kPieceSize - 1;

// By order and power: from a coefficient to that derivative's, over its binomial coefficient.
constexpr auto kBernsteinScales = [] {
  std::array<Polynomial<kPieceSize>, 5> scales{};
  for (int order = 0; order < 5; ++order) {
    for (int i = 0; i + order <= kDegree; ++i) {
      scales[order][i] = kFactorial[i + order] / (kFactorial[i] * binomial(kDegree, i));
    }
  }
  return scales;
}();

Piece with_time_scaled(Piece piece, double rate) {
  double power = 1;
  for (int i = 0; i < kPieceSize; ++i) {
    for (auto &axis : piece.axes) axis[i] *= power;
    power *= rate;
  }
  return piece;
}

}  // namespace

double FlatState::difference(const FlatState &other) const {
  double largest = 0;
  for (int order = 0; order < 4; ++order) {
    const Vec3 apart = (orders[order] - other.orders[order]).cwiseAbs();
    // Taking the greatest would drop a NaN.
    largest = std::isnan(apart.sum()) ? kInfinity : std::max(largest, apart.maxCoeff());
  }
  return largest;
}

Motion<double> motion_of(const FlatState &state, const Vec3 &snap) {
  Motion<double> motion;
  for (int axis = 0; axis < 3; ++axis) {
    for (int order = 0; order < 4; ++order) motion[axis][order] = state.orders[order][axis];
    motion[axis][4] = snap[axis];
  }
  return motion;
}

Piece Piece::coasting(const FlatState &from, double duration) {
  Piece piece{duration, {}};
  CRANE_UNROLL
  for (int axis = 0; axis < 3; ++axis) {
    CRANE_UNROLL
    for (int order = 0; order < 4; ++order) {
      piece.axes[axis][order] = from.orders[order][axis] / kFactorial[order];
    }
  }
  return piece;
}

CRANE_FLATTEN Piece Piece::between(const FlatState &from, const FlatState &to, double duration) {
  Piece piece = coasting(from, duration);
  const double t = duration;
  const double rate = 1 / t;
  const double rate4 = square(rate * rate);
  CRANE_UNROLL
  for (int axis = 0; axis < 3; ++axis) {
    auto &c = piece.axes[axis];
    // What coasting would miss in each order, scaled to a length.
    const double p = (to.orders[0][axis] - c[0]) - t * (c[1] + t * (c[2] + t * c[3]));
    const double v = t * ((to.orders[1][axis] - c[1]) - t * (2 * c[2] + 3 * t * c[3]));
    const double a = t * t * (to.orders[2][axis] - 2 * c[2] - 6 * t * c[3]);
    const double j = t * t * t * (to.orders[3][axis] / 6 - c[3]);
    c[4] = (35 * p - 15 * v + 2.5 * a - j) * rate4;
    c[5] = (-84 * p + 39 * v - 7 * a + 3 * j) * rate4 * rate;
    c[6] = (70 * p - 34 * v + 6.5 * a - 3 * j) * rate4 * rate * rate;
    c[7] = (-20 * p + 10 * v - 2 * a + j) * rate4 * rate * rate * rate;
  }
  return piece;
}

Vec3 Piece::snap(double time) const {
  Vec3 result;
  for (int axis = 0; axis < 3; ++axis) {
    const auto &c = axes[axis];
    result[axis] = 24 * c[4] + time * (120 * c[5] + time * (360 * c[6] + time * 840 * c[7]));
  }
  return result;
}

CRANE_FLATTEN FlatState Piece::state(double time) const {
  const Motion<double> there = motion(time);
  FlatState result;
  for (int order = 0; order < 4; ++order) {
    result.orders[order] = {there[0][order], there[1][order], there[2][order]};
  }
  return result;
}

FlatState Piece::start() const {
  FlatState result;
  for (int order = 0; order < 4; ++order) {
    result.orders[order] = kFactorial[order] * Vec3(axes[0][order], axes[1][order], axes[2][order]);
  }
  return result;
}

CRANE_FLATTEN double Piece::effort() const {
  double sum = 0;
  for (size_t i = 0; i < kGaussNodes.size(); ++i) {
    sum += kGaussWeights[i] * snap(kGaussNodes[i] * duration).squaredNorm();
  }
  return sum * duration;
}

Piece Piece::part(double from, double to) const {
  Piece result{to - from, axes};
  for (auto &axis : result.axes) shift_origin<kPieceSize>(axis, from);
  return result;
}

Piece Piece::reversed() const {
  Piece result = with_time_scaled(part(duration, duration), -1);
  result.duration = duration;
  return result;
}

Piece Piece::time_scaled(double factor) const {
  Piece result = with_time_scaled(*this, 1 / factor);
  result.duration *= factor;
  return result;
}

CRANE_FLATTEN std::array<Vec3, kPieceSize> Piece::control_points(int order) const {
  std::array<Vec3, kPieceSize> points;
  double power = 1;
  CRANE_UNROLL
  for (int i = 0; i <= kDegree; ++i) {
    const int source = std::min(i + order, kDegree);
    const double scale = power * kBernsteinScales[order][i];
    points[i] = scale * Vec3(axes[0][source], axes[1][source], axes[2][source]);
    power *= duration;
  }
  CRANE_UNROLL
  for (int round = 1; round <= kDegree; ++round) {
    CRANE_UNROLL
    for (int i = kDegree; i >= round; --i) points[i] += points[i - 1];
  }
  return points;
}

Box Piece::bounds() const {
  Box box;
  for (const Vec3 &point : control_points(0)) box.include(point);
  return box;
}

}  // namespace crane_core
