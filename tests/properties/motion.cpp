#include "motion.hpp"

#include <algorithm>

#include "crane_planner.hpp"

namespace crane_properties {
namespace {

constexpr std::array<double, 5> kFactorials = {1, 1, 2, 6, 24};

}  // namespace

Motion motion_at(const crane_piece &piece, double time) {
  Motion motion{};
  for (int axis = 0; axis < 3; ++axis) {
    // Each division by (t - time) leaves the next Taylor coefficient as its remainder.
    double terms[CRANE_PIECE_COEFFICIENTS];
    std::ranges::copy(piece.coefficients[axis], terms);
    for (int order = 0; order < 5; ++order) {
      for (int i = CRANE_PIECE_COEFFICIENTS - 2; i >= order; --i) terms[i] += time * terms[i + 1];
      motion[order][axis] = kFactorials[order] * terms[order];
    }
  }
  return motion;
}

Motion motion_at(const Pieces &pieces, double time) {
  for (const crane_piece &piece : pieces) {
    if (time <= piece.duration) return motion_at(piece, time);
    time -= piece.duration;
  }
  return motion_at(pieces.back(), pieces.back().duration);
}

double duration_of(const Pieces &pieces) {
  double duration = 0;
  for (const crane_piece &piece : pieces) duration += piece.duration;
  return duration;
}

crane_piece piece_joining(const Motion &from, const Motion &to, double duration) {
  // Row i gives the coefficient of s^(4 + i) from what the lower powers miss at s = 1.
  constexpr double kInverse[4][4] = {
      {35, -15, 2.5, -1.0 / 6}, {-84, 39, -7, 0.5}, {70, -34, 6.5, -0.5}, {-20, 10, -2, 1.0 / 6}};
  auto piece = crane::make<crane_piece>();
  piece.duration = duration;
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < 4; ++i) piece.coefficients[axis][i] = from[i][axis] / kFactorials[i];
  }
  const Motion coasted = motion_at(piece, duration);
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < 4; ++i) {
      for (int order = 0; order < 4; ++order) {
        piece.coefficients[axis][4 + i] += kInverse[i][order] *
                                           (to[order][axis] - coasted[order][axis]) *
                                           std::pow(duration, order - 4 - i);
      }
    }
  }
  return piece;
}

crane_state state_of(const Motion &motion) {
  auto state = crane::make<crane_state>();
  std::ranges::copy(motion[0], state.position);
  std::ranges::copy(motion[1], state.velocity);
  std::ranges::copy(motion[2], state.acceleration);
  std::ranges::copy(motion[3], state.jerk);
  return state;
}

}  // namespace crane_properties
