#include "refinement/rope_knots.hpp"

#include <algorithm>
#include <cmath>

namespace crane_core {
namespace {

// In swing times. Shorter spans would leave the equations to rounding.
constexpr double kShortestRopeSpan = 0.02;

// A spline's error in the rope's lean falls with the fourth power of its spans' width.
int spans_to_hold(const Machine &machine, const FixedRope &rope, const Piece &piece) {
  // Factors on that root. With less, most projections take a second round. A long piece is mostly
  // an edge, which leans the rope both ways.
  constexpr double kForShortPiece = 1.3;
  constexpr double kForLongPiece = 2;
  constexpr double kLongPiece = 3;  // in swing times
  double variation = 0;
  double last = 0;
  for (int i = 0; i <= kLanes; ++i) {
    const double length =
        machine.signals_at(piece.motion(piece.duration * i / kLanes))[rope.length[0]];
    if (i > 0) variation += std::abs(length - last);
    last = length;
  }
  const bool is_long = piece.duration > kLongPiece * machine.swing_time(piece.position(0));
  const double count =
      (is_long ? kForLongPiece : kForShortPiece) * std::sqrt(std::sqrt(variation / rope.play));
  return static_cast<int>(count < kMostRopeSpans ? count : kMostRopeSpans) + 1;
}

}  // namespace

RopeKnots::RopeKnots(const Machine &machine, const FixedRope &rope, const Trajectory &sketch)
    : shortest_(kShortestRopeSpan * machine.swing_time(sketch.position(0))) {
  for (size_t i = 0; i < sketch.pieces().size(); ++i) {
    const int count = spans_to_hold(machine, rope, sketch.pieces()[i]);
    for (int k = 1; k <= count; ++k) {
      const double time = std::lerp(sketch.start_of(i), sketch.start_of(i + 1), 1.0 * k / count);
      if (std::min(time - times_.back(), sketch.duration() - time) >= shortest_)
        times_.push_back(time);
    }
  }
  times_.push_back(sketch.duration());
  grade_and_fill();
}

std::vector<double> RopeKnots::shares() const {
  std::vector<double> shares = times_;
  for (double &share : shares) share /= times_.back();
  return shares;
}

template <class Predicate>
bool RopeKnots::halve_where(Predicate is_too_wide) {
  std::vector<double> knots = {0};
  for (size_t span = 0; span < span_count(); ++span) {
    if (is_too_wide(span)) knots.push_back(times_[span] + width(span) / 2);
    knots.push_back(times_[span + 1]);
  }
  std::swap(times_, knots);
  return times_.size() > knots.size();
}

bool RopeKnots::refine_at(const std::vector<double> &times) {
  const bool has_split = halve_where([&](size_t span) {
    const auto next = std::ranges::lower_bound(times, times_[span]);
    return next != times.end() && *next <= times_[span + 1] && width(span) >= 2 * shortest_;
  });
  grade_and_fill();
  return has_split;
}

void RopeKnots::grade_and_fill() {
  // Of neighbouring widths. With more, the spline rings in the wider span.
  constexpr double kMostRatio = 4;
  const auto is_abrupt = [&](size_t span) {
    return (span > 0 && width(span) > kMostRatio * width(span - 1)) ||
           (span + 1 < span_count() && width(span) > kMostRatio * width(span + 1));
  };
  for (bool has_split = true; has_split;) has_split = halve_where(is_abrupt);
  while (span_count() % kLanes != 0) {
    size_t widest = 0;
    for (size_t span = 1; span < span_count(); ++span) {
      if (width(span) > width(widest)) widest = span;
    }
    halve_where([&](size_t span) { return span == widest; });
  }
}

}  // namespace crane_core
