#include "bullet_sim/route_corners.hpp"

#include <algorithm>

#include "bullet_sim/proximity.hpp"

namespace crane::bullet {
namespace {

constexpr int kPathIntervals = 100;
constexpr int kChecksPerInterval = 4;
// Of the longest rope. Keeps rounding from blocking a line along a surface.
constexpr double kRelativeGapTolerance = 1e-6;

class LineChecker {
 public:
  LineChecker(const crane_config &config, btCollisionWorld &obstacles)
      : proximity_(config, obstacles),
        rail_height_(config.rail_height),
        wanted_gap_(config.clearance / 2),
        tolerance_(kRelativeGapTolerance * config.hoist_range[1]) {}

  [[nodiscard]] bool is_clear(const btVector3 &from, const btVector3 &to, int checks) const {
    const double needed = std::min(gap_at(from), gap_at(to)) - tolerance_;
    for (int i = 1; i < checks; ++i) {
      if (gap_at(from.lerp(to, static_cast<double>(i) / checks)) < needed) return false;
    }
    return true;
  }

 private:
  // At most the wanted gap.
  [[nodiscard]] double gap_at(const btVector3 &payload) const {
    const LoadPose hanging{{payload.x(), payload.y(), rail_height_}, payload};
    double least = wanted_gap_;
    for (const Gap &gap : proximity_.gaps_within(wanted_gap_, hanging)) {
      least = std::min(least, gap.distance);
    }
    return least;
  }

  Proximity proximity_;
  double rail_height_;
  double wanted_gap_;
  double tolerance_;
};

}  // namespace

std::vector<btVector3> route_corners(const crane_config &config, btCollisionWorld &obstacles,
                                     const Motion &motion, double until) {
  const LineChecker checker(config, obstacles);
  const double interval = std::min(until, motion.duration()) / kPathIntervals;
  const auto point = [&](int index) { return motion.position(index * interval); };

  std::vector<btVector3> corners{point(0)};
  for (int from = 0; from < kPathIntervals;) {
    int to = kPathIntervals;
    while (to > from + 1 &&
           !checker.is_clear(corners.back(), point(to), kChecksPerInterval * (to - from))) {
      --to;
    }
    corners.push_back(point(to));
    from = to;
  }
  return corners;
}

}  // namespace crane::bullet
