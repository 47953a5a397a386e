// A motion in other coordinates, as polynomial pieces again.
#pragma once

#include <functional>

#include "trajectory/trajectory.hpp"

namespace crane_core {

// From position through snap in one set of coordinates to the same in another.
using MotionMap = std::function<Motion<double>(const Motion<double> &)>;

FlatState state_in(const Motion<double> &motion);
inline Vec3 snap_in(const Motion<double> &motion) {
  return {motion[0][4], motion[1][4], motion[2][4]};
}

// One axis that begins as `from`, and whose acceleration is the quintic that ends with the
// acceleration, jerk and snap of `to`.
Polynomial<kPieceSize> acceleration_between(const std::array<double, 5> &from,
                                            const std::array<double, 5> &to, double duration);

// Cuts the piece into that many parts, and appends one or two pieces for each. They meet the mapped
// motion through snap at the ends of each part, so a force jumps only where it did before. Position
// and velocity may jump there by `slack`. The map is called in the order of time.
void append_mapped(Trajectory &mapped, const Piece &piece, int parts, const MotionMap &map,
                   double slack);

}  // namespace crane_core
