#include "certification/corridor.hpp"

namespace crane_core {

// It runs along the part if that is longer than its move, as a boom mostly is.
Corridor::Corridor(const ClearanceRule &rule, const AnchorPaths &paths, const Body &part) {
  const SweptShape shape(rule.machine, part, paths);
  const Sweep &sweep = shape.sweep();
  const size_t count = sweep.points.size();
  chord_ = shape.middle(count - 1) - shape.middle();
  middle_ = shape.middle() + chord_ / 2;
  int longest = 0;
  const double length = part.core.size().maxCoeff(&longest);
  Vec3 along = Vec3::Unit(longest);
  if (!sweep.axes.empty()) along = sweep.axes[count / 2].col(longest);
  face(length * along.head<2>().norm() > chord_.head<2>().norm() ? along : chord_);

  // Planes clear a long sweep at once, so halving it pays only for far smaller boxes. Without any,
  // each small part within a curve's hull would halve that curve by itself.
  constexpr double kShareOfTravel = 0.1;
  const double margin = rule.margin_of(part);
  const auto range_along = [&](const Vec3 &direction) {
    Range centers{kInfinity, -kInfinity};
    for (size_t i = 0; i < count; ++i) {
      const double value = direction.dot(shape.middle(i));
      centers.include({value, value});
    }
    looseness_ += kShareOfTravel * centers.width();
    return Range{rear_of(sweep, direction) - margin, margin - rear_of(sweep, -direction)};
  };
  extents_[0] = {shape.core_bounds().grown(margin), range_along(across_)};
  heights_ = range_along(upward_);
  looseness_ += shape.slack().maxCoeff();
}

}  // namespace crane_core
