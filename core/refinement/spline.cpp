#include "refinement/spline.hpp"

#include <algorithm>

namespace crane_core {
namespace {

constexpr int kSplineDegree = kControlsPerSpan - 1;

}  // namespace

double SplineBasis::knot(int index) const { return knots_[std::clamp(index, 0, span_count())]; }

// The Cox-de Boor recursion, on polynomials.
SplineBasis::SplineBasis(std::span<const double> knots)
    : knots_(knots.begin(), knots.end()), polynomials_(knots.size() - 1) {
  for (int span = 0; span < span_count(); ++span) {
    auto &weights = polynomials_[span];
    weights[0][0] = 1;
    for (int degree = 1; degree <= kSplineDegree; ++degree) {
      for (int i = degree - 1; i >= 0; --i) {
        const double left = knot(span + i + 1 - degree);
        const double slope = 1 / (knot(span + i + 1) - left);
        const double offset = (knot(span) - left) * slope;
        for (int power = degree; power >= 0; --power) {
          const double rising =
              offset * weights[i][power] + (power > 0 ? slope * weights[i][power - 1] : 0);
          weights[i + 1][power] += rising;
          weights[i][power] -= rising;
        }
      }
    }
  }
}

Vec3 SplineBasis::Weights::sum(const std::vector<Vec3> &points) const {
  Vec3 total = Vec3::Zero();
  for (int i = 0; i < kControlsPerSpan; ++i) total += values[i] * points[span + i];
  return total;
}

int SplineBasis::span_at(double time) const {
  return static_cast<int>(std::upper_bound(knots_.begin() + 1, knots_.end() - 1, time) -
                          knots_.begin() - 1);
}

SplineBasis::Weights SplineBasis::weights_at(double time, int order) const {
  Weights weights{span_at(time), {}};
  const double into = time - knots_[weights.span];
  for (int power = kSplineDegree; power >= order; --power) {
    const double factor = order == 0 ? 1 : kFactorial[power] / kFactorial[power - order];
    for (int i = 0; i < kControlsPerSpan; ++i) {
      weights.values[i] = weights.values[i] * into + factor * weight(weights.span, i)[power];
    }
  }
  return weights;
}

// A control point is the blossom of the polynomial at the five knots that it spans.
std::array<double, kControlsPerSpan> SplineBasis::blossom_factors(int index, double time,
                                                                  double duration) const {
  std::array<double, kControlsPerSpan> symmetric = {1};
  CRANE_UNROLL
  for (int i = 0; i < kSplineDegree; ++i) {
    const double seconds = (knot(index - i) - time) * duration;
    CRANE_UNROLL
    for (int order = kSplineDegree; order > 0; --order)
      symmetric[order] += seconds * symmetric[order - 1];
  }
  CRANE_UNROLL
  for (int order = 0; order <= kSplineDegree; ++order) {
    symmetric[order] *= kFactorial[kSplineDegree - order] / kFactorial[kSplineDegree];
  }
  return symmetric;
}

std::array<Vec3, 5> SplineBasis::terms_of_point(int index, const Motion<double> &motion, double end,
                                                const SplineShape &shape) const {
  const auto factors = blossom_factors(index, end, shape.duration);
  std::array<Vec3, 5> terms;
  for (int order = 0; order < kSplineDegree; ++order) {
    terms[order] = {motion[0][order], motion[1][order], motion[2][order]};
    if (order == 0) terms[order] -= shape.origin;
    terms[order] *= factors[order];
  }
  return terms;
}

SplineShape SplineBasis::shape_of(const Trajectory &spline) const {
  const double duration = spline.duration();
  SplineShape shape{spline.position(0), std::vector<Vec3>(point_count()), duration};
  for (int index = 0; index < point_count(); ++index) {
    // Any span that the point shapes would do, but a short one's polynomial magnifies rounding.
    int span = std::min(index, span_count() - 1);
    for (int other = std::max(index - kSplineDegree, 0); other < std::min(index, span_count());
         ++other) {
      if (width(other) > width(span)) span = other;
    }
    const size_t piece = spline.piece_at((knot(span) + width(span) / 2) * duration);
    const auto factors = blossom_factors(index, spline.start_of(piece) / duration, duration);
    for (int axis = 0; axis < 3; ++axis) {
      const auto &polynomial = spline.pieces()[piece].axes[axis];
      double sum = polynomial[0] - shape.origin[axis];
      for (int k = 1; k <= kSplineDegree; ++k) sum += factors[k] * kFactorial[k] * polynomial[k];
      shape.points[index][axis] = sum;
    }
  }
  return shape;
}

void SplineBasis::carry(const SplineEnds &ends, const SplineShape &before, double seconds,
                        SplineShape &shape) const {
  const double ratio = shape.duration / before.duration;
  const auto middle = [&](int index) { return knot(index - 2); };
  const int first = kControlsPerEnd - 1;
  const double reach = std::min(seconds / before.duration, middle(span_count()) - middle(first));
  for (int i = first; middle(i) - middle(first) < reach; ++i) {
    const double u = (middle(i) - middle(first)) / reach;
    const double weight = 1 - u * u * u * (10 + u * (6 * u - 15));
    const std::array<Vec3, 5> terms = terms_of_point(i, ends.start, 0, before);
    double power = ratio;
    for (int order = 2; order < kSplineDegree; ++order) {
      power *= ratio;
      shape.points[i] += weight * (power - 1 - order * (ratio - 1)) * terms[order];
    }
  }
}

void SplineBasis::pin(const SplineEnds &ends, SplineShape &shape, std::vector<Vec3> &drift) const {
  const auto pin_point = [&](int index, const Motion<double> &motion, double end) {
    const std::array<Vec3, 5> terms = terms_of_point(index, motion, end, shape);
    shape.points[index] = drift[index] = Vec3::Zero();
    for (int order = kSplineDegree - 1; order >= 0; --order) {
      shape.points[index] += terms[order];
      drift[index] += order * terms[order];
    }
  };
  for (int i = 0; i < kControlsPerEnd; ++i) {
    if (i + 1 < kControlsPerEnd || !ends.is_start_snap_free) pin_point(i, ends.start, 0);
    if (ends.target) {
      pin_point(span_count() + i, *ends.target, 1);
    } else {
      shape.points[span_count() + i] = shape.points[span_count()];
    }
  }
}

Trajectory SplineBasis::trajectory(const SplineShape &shape) const {
  std::vector<Piece> pieces(span_count());
  for (int span = 0; span < span_count(); ++span) {
    Piece &piece = pieces[span];
    piece.duration = width(span) * shape.duration;
    // Weights sum to 1, so measuring from one point keeps a still axis exactly still.
    const Vec3 &base = shape.points[span + 2];
    double scale = 1;
    for (int power = 0; power <= kSplineDegree; ++power) {
      Vec3 sum = Vec3::Zero();
      for (int i = 0; i < kControlsPerSpan; ++i) {
        sum += weight(span, i)[power] * (shape.points[span + i] - base);
      }
      if (power == 0) sum += base + shape.origin;
      for (int axis = 0; axis < 3; ++axis) piece.axes[axis][power] = sum[axis] * scale;
      scale /= shape.duration;
    }
  }
  return Trajectory(pieces);
}

}  // namespace crane_core
