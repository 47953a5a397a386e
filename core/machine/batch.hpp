// What a machine computes for kLanes instants at once.
#pragma once

#include <array>
#include <utility>

#include "machine/bodies.hpp"
#include "machine/limits.hpp"
#include "trajectory/piece.hpp"

namespace crane_core {

// Coordinate 5 * axis + order of a Motion.
inline constexpr int kCoordinates = 15;

constexpr int coordinate(int axis, int order) { return 5 * axis + order; }

// The payload's motion, and what the crane does then.
struct Readings {
  struct Anchor {
    std::array<Lanes, 3> position;
    std::array<Lanes, 3> velocity;
  };

  Motion<Lanes> motion;
  Signals<Lanes> signals;
  std::array<Anchor, kMaxAnchors - 1> anchors;  // from kRopeTop on
};

CRANE_INLINE Motion<double> motion_in_lane(const Readings &readings, int lane) {
  Motion<double> motion;
  CRANE_UNROLL
  for (int i = 0; i < kCoordinates; ++i) motion[i / 5][i % 5] = readings.motion[i / 5][i % 5][lane];
  return motion;
}

// The signals on kLanes neighbouring intervals, compared with their limits.
struct LimitEnclosure {
  Lanes unproven;  // 0 where all limits are proven for the whole interval
  Lanes breach;    // positive where the interval's middle is beyond a limit
};

// A cost's first and second derivative by each signal.
struct SignalModel {
  Signals<Lanes> slope;
  Signals<Lanes> stiffness;
};

// The Hessian's blocks between axes a <= b; the three diagonal ones come first.
constexpr int block_of(int a, int b) { return a == b ? a : 2 + a + b; }

// A quadratic model of a cost in the payload's motion.
struct MotionModel {
  using Block = std::array<std::array<Lanes, 5>, 5>;

  Motion<Lanes> gradient;
  std::array<Block, 6> blocks;  // a diagonal block uses only its upper triangle

  CRANE_INLINE const Lanes &hessian(int i, int j) const {
    return i <= j ? blocks[block_of(i / 5, j / 5)][i % 5][j % 5]
                  : blocks[block_of(j / 5, i / 5)][j % 5][i % 5];
  }
  CRANE_INLINE Lanes &hessian(int i, int j) {
    return const_cast<Lanes &>(std::as_const(*this).hessian(i, j));
  }
};

}  // namespace crane_core
