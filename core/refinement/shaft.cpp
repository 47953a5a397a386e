#include "refinement/shaft.hpp"

#include <algorithm>

#include "certification/clearance_proof.hpp"

namespace crane_core {
namespace {

// Share of the longest rope. With much less play than this, the planes' margins would overlap. With
// more, a load would be held on the vertical where it could gain by swinging.
constexpr double kLeastPlay = 7e-4;

double least_play(const Machine &machine) { return kLeastPlay * machine.ratings().longest_rope; }

// Whether it can step aside in two neighbouring directions of twelve. In a corner it can, and
// between two walls it cannot.
bool has_play(const ClearanceRule &rule, const Vec3 &position) {
  constexpr int kDirections = 12;
  constexpr double kRoot = 0.8660254037844386;
  constexpr std::array<double, kDirections> kCosines = {1,  kRoot,  0.5,  0, -0.5, -kRoot,
                                                        -1, -kRoot, -0.5, 0, 0.5,  kRoot};
  const auto is_free = [&](int i) {
    const Vec3 direction(kCosines[i % kDirections], kCosines[(i + 9) % kDirections], 0);
    const Vec3 aside = position + least_play(rule.machine) * direction;
    return is_line_clear(rule, aside, aside);
  };
  for (int i = 1; i < kDirections; i += 2) {
    if (is_free(i) && (is_free(i - 1) || is_free(i + 1))) return true;
  }
  return false;
}

// The top of the highest tight place on the free vertical. Nothing if the foot has play, or if
// nowhere above it has.
std::optional<double> rim_above(const ClearanceRule &rule, const Vec3 &foot) {
  // The guides of a cell may be interrupted, so it looks all the way up.
  constexpr int kLooks = 16;
  constexpr int kHalvings = 7;  // to a few centimetres of the tallest crane
  const Machine &machine = rule.machine;
  const double top = machine.workspace().high.z();
  if (top <= foot.z() || has_play(rule, foot)) return std::nullopt;
  const auto at = [&](double height) { return Vec3(foot.x(), foot.y(), height); };
  const double step = (top - foot.z()) / kLooks;
  double tight = foot.z();
  double open = tight;
  for (int look = 1; look <= kLooks; ++look) {
    const double height = foot.z() + look * step;
    if (!is_line_clear(rule, at(height - step), at(height))) break;
    if (!has_play(rule, at(height))) {
      tight = height;
    } else if (open <= tight) {
      open = height;
    }
  }
  if (open <= tight) return std::nullopt;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (tight + open) / 2;
    (has_play(rule, at(middle)) ? open : tight) = middle;
  }
  return machine.can_travel(foot, at(open)) ? std::optional(open) : std::nullopt;
}

// The first time from the start, or the last from the target, at which the motion is that high.
std::optional<double> time_at_height(const Trajectory &motion, double height, bool from_target) {
  constexpr int kLooks = 64;
  constexpr int kHalvings = 10;
  const auto time_of = [&](double share) {
    return (from_target ? 1 - share : share) * motion.duration();
  };
  const auto is_above = [&](double share) { return motion.position(time_of(share)).z() >= height; };
  for (int look = 1; look <= kLooks; ++look) {
    double above = static_cast<double>(look) / kLooks;
    if (!is_above(above)) continue;
    double below = above - 1.0 / kLooks;
    for (int i = 0; i < kHalvings; ++i) {
      const double middle = (below + above) / 2;
      (is_above(middle) ? above : below) = middle;
    }
    return time_of(above);
  }
  return std::nullopt;
}

std::optional<Shaft> shaft_at(const ClearanceRule &rule, const Motion<double> &end,
                              const Trajectory &guide, bool is_target) {
  const Machine &machine = rule.machine;
  const Vec3 foot(end[0][0], end[1][0], end[2][0]);
  double sideways = 0;
  for (int order = 4; order > 0; --order) {
    sideways =
        (sideways + std::abs(end[0][order]) + std::abs(end[1][order])) * machine.swing_time(foot);
  }
  if (sideways > machine.length_tolerance()) return std::nullopt;
  const std::optional<double> rim = rim_above(rule, foot);
  const auto time = rim ? time_at_height(guide, *rim, is_target) : std::nullopt;
  if (!time) return std::nullopt;
  // In least plays. A guide that strays farther has left between the walls, and not over them.
  constexpr double kMostStray = 30;
  if ((guide.position(*time) - foot).head<2>().norm() > kMostStray * least_play(machine)) {
    return std::nullopt;
  }
  return Shaft{foot, *rim, *time / guide.duration()};
}

}  // namespace

Shafts shafts_along(const ClearanceRule &rule, const SplineEnds &ends, const Trajectory &guide) {
  if (!ends.target) return {};
  return {shaft_at(rule, ends.start, guide, false), shaft_at(rule, *ends.target, guide, true)};
}

Shafts timed_by(Shafts shafts, const Trajectory &motion) {
  // Share of the duration. Shorter parts would have spans too short to solve for.
  constexpr double kShortestPart = 0.01;
  for (const int end : {0, 1}) {
    if (!shafts[end]) continue;
    if (const auto time = time_at_height(motion, shafts[end]->rim, end == 1)) {
      shafts[end]->time = *time / motion.duration();
    }
    shafts[end]->time = std::clamp(shafts[end]->time, kShortestPart, 1 - kShortestPart);
  }
  const double open = (shafts[1] ? shafts[1]->time : 1) - (shafts[0] ? shafts[0]->time : 0);
  return open > 2 * kShortestPart ? shafts : Shafts();
}

}  // namespace crane_core
