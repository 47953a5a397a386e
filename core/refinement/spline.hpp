// A quintic B-spline whose knots are fixed shares of a free duration. Snap is continuous.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "trajectory/trajectory.hpp"

namespace crane_core {

// Control points that shape one span.
inline constexpr int kControlsPerSpan = 6;
// Control points fixed by an end's position and its first four derivatives.
inline constexpr int kControlsPerEnd = 5;

struct SplineEnds {
  Motion<double> start;
  std::optional<Motion<double>> target;  // none: at rest anywhere
  bool is_start_snap_free = false;  // the last of the start's control points is then not pinned
};

struct SplineShape {
  Vec3 origin;  // near the points, or their rounding would show in the jerk of a short move
  std::vector<Vec3> points;
  double duration = 0;
};

class SplineBasis {
 public:
  // Knots rise from 0 to 1, and make more than kControlsPerEnd spans.
  explicit SplineBasis(std::span<const double> knots);

  int span_count() const { return static_cast<int>(polynomials_.size()); }
  int point_count() const { return span_count() + kControlsPerEnd; }
  double knot(int index) const;
  double width(int span) const { return knot(span + 1) - knot(span); }
  // The weight of control point `span + i`, in the share of the duration since the span began.
  const Polynomial<kControlsPerSpan> &weight(int span, int i) const {
    return polynomials_[span][i];
  }

  // How the control points from `span` on make up one derivative, per share of the duration.
  struct Weights {
    int span;
    std::array<double, kControlsPerSpan> values;

    Vec3 sum(const std::vector<Vec3> &points) const;
  };
  // These take a share of the duration.
  int span_at(double time) const;
  Weights weights_at(double time, int order) const;
  Vec3 position(const SplineShape &shape, double time) const {
    return shape.origin + weights_at(time, 0).sum(shape.points);
  }

  // Sets the points that the ends fix at the shape's duration, and how they move per relative
  // change of that duration.
  void pin(const SplineEnds &ends, SplineShape &shape, std::vector<Vec3> &drift) const;

  // A Newton step moves the free points in proportion to the change of duration, but a moving
  // start's points move with its powers. This adds that difference to the points of the first
  // `seconds` too, ever less, or the kink between them would let only tiny steps pass.
  void carry(const SplineEnds &ends, const SplineShape &before, double seconds,
             SplineShape &shape) const;

  Trajectory trajectory(const SplineShape &shape) const;
  // The inverse, for a motion that is a spline on some of these knots.
  SplineShape shape_of(const Trajectory &spline) const;

 private:
  // A control point is the sum of a polynomial's derivatives at `time`, each times its factor.
  std::array<double, kControlsPerSpan> blossom_factors(int index, double time,
                                                       double duration) const;
  // By order.
  std::array<Vec3, 5> terms_of_point(int index, const Motion<double> &motion, double end,
                                     const SplineShape &shape) const;

  std::vector<double> knots_;
  std::vector<std::array<Polynomial<kControlsPerSpan>, kControlsPerSpan>> polynomials_;
};

}  // namespace crane_core
