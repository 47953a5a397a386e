#include "bullet_sim/route_corners.hpp"

#include <algorithm>
#include <cmath>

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
        geometry_(config),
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
  [[nodiscard]] double gap_at(const btVector3 &drives) const {
    double least = wanted_gap_;
    for (const Gap &gap : proximity_.gaps_within(wanted_gap_, geometry_.resting_pose(drives))) {
      least = std::min(least, gap.distance);
    }
    return least;
  }

  Proximity proximity_;
  Geometry geometry_;
  double wanted_gap_;
  double tolerance_;
};

}  // namespace

std::vector<btVector3> resting_path(const crane_config &config, const Motion &motion, double from,
                                    double until, btVector3 near) {
  const Geometry geometry(config);
  const double end = std::min(until, motion.duration());
  std::vector<btVector3> path;
  for (int i = 0; i <= kPathIntervals; ++i) {
    const double time = std::lerp(from, end, static_cast<double>(i) / kPathIntervals);
    near = path.emplace_back(geometry.resting_drives(motion.position(time), near));
  }
  return path;
}

std::vector<btVector3> route_corners(const crane_config &config, btCollisionWorld &obstacles,
                                     std::span<const btVector3> path) {
  const LineChecker checker(config, obstacles);
  const int last = static_cast<int>(path.size()) - 1;
  std::vector<btVector3> corners{path.front()};
  for (int from = 0; from < last;) {
    int to = last;
    while (to > from + 1 &&
           !checker.is_clear(corners.back(), path[to], kChecksPerInterval * (to - from))) {
      --to;
    }
    corners.push_back(path[to]);
    from = to;
  }
  return corners;
}

}  // namespace crane::bullet
