#include "trajectory/snap_blend.hpp"

#include <algorithm>
#include <vector>

namespace crane_core {
namespace {

// Tells a jump in snap from rounding, and rest from motion, at the trajectory's own scale.
class Rounding {
 public:
  // Shares of the greatest snap and speed. Spline pieces differ in snap by rounding far below the
  // first, and a host could not feel a jump that small.
  static constexpr double kSnapShare = 1e-5;
  static constexpr double kSpeedShare = 1e-8;

  explicit Rounding(const Trajectory &trajectory) {
    for (const Piece &piece : trajectory.pieces()) {
      const double snap = std::max(piece.snap(0).norm(), piece.snap(piece.duration / 3).norm());
      snap_ = std::max(snap_, kSnapShare * snap);
      motion_ = std::max(motion_, kSpeedShare * piece.state(piece.duration / 2).velocity().norm());
    }
  }
  bool is_jump(const Vec3 &change) const { return change.norm() > snap_; }
  bool jumps_from_rest(const Piece &first) const {
    return is_jump(first.snap(0)) && is_rest(first.start());
  }
  bool jumps_to_rest(const Piece &last) const {
    return is_jump(last.snap(last.duration)) && is_rest(last.end());
  }

 private:
  bool is_rest(const FlatState &state) const {
    return state.difference(FlatState::at_rest(state.position())) <= motion_;
  }

  double snap_ = 0;
  double motion_ = 0;
};

Vec3 jump_between(const Piece &before, const Piece &after) {
  return after.snap(0) - before.snap(before.duration);
}

// The trajectory's pieces, with `pause` seconds of rest beyond each end that is at rest and jumps.
std::vector<Piece> padded(const Trajectory &trajectory, const Rounding &rounding, double pause) {
  std::vector<Piece> pieces(trajectory.pieces().begin(), trajectory.pieces().end());
  const auto pause_at = [&](const FlatState &state) {
    return Piece::coasting(FlatState::at_rest(state.position()), pause);
  };
  if (rounding.jumps_to_rest(pieces.back())) pieces.push_back(pause_at(pieces.back().end()));
  if (rounding.jumps_from_rest(pieces.front())) {
    pieces.insert(pieces.begin(), pause_at(pieces.front().start()));
  }
  return pieces;
}

// Adds (1 - u)^5 (u + 5 u^2), scaled so that snap changes by `change` at one end of the piece and
// nothing changes at the other. Mirrored and negated across a joint, it is continuous through jerk.
Piece with_correction(Piece piece, const Vec3 &change, bool at_end) {
  constexpr Polynomial<kPieceSize> kFromStart = {0, 1, 0, -15, 40, -45, 24, -5};
  constexpr Polynomial<kPieceSize> kFromEnd = {0, 0, 0, 0, 0, 6, -11, 5};
  // The fourth derivative of either is 960 at the end where it counts.
  double scale = square(square(piece.duration)) / 960;
  for (int i = 0; i < kPieceSize; ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      piece.axes[axis][i] += change[axis] * scale * (at_end ? kFromEnd : kFromStart)[i];
    }
    scale /= piece.duration;
  }
  return piece;
}

}  // namespace

bool has_continuous_snap(const Trajectory &trajectory) {
  const Rounding rounding(trajectory);
  const std::span<const Piece> pieces = trajectory.pieces();
  if (rounding.jumps_from_rest(pieces.front()) || rounding.jumps_to_rest(pieces.back()))
    return false;
  return std::adjacent_find(pieces.begin(), pieces.end(), [&](const Piece &a, const Piece &b) {
           return rounding.is_jump(jump_between(a, b));
         }) == pieces.end();
}

Trajectory with_snap_blended(const Trajectory &trajectory, double width) {
  const Rounding rounding(trajectory);
  const std::vector<Piece> pieces = padded(trajectory, rounding, width);
  // An inner piece gives a third to each joint and keeps a third. The outer ones have one joint.
  const auto room = [&](size_t i) {
    return std::min(width, pieces[i].duration / (i == 0 || i + 1 == pieces.size() ? 1 : 3));
  };
  Trajectory result;
  result.reserve(3 * pieces.size());
  double used = 0;
  for (size_t i = 0; i < pieces.size(); ++i) {
    const Piece &piece = pieces[i];
    const Piece &next = pieces[std::min(i + 1, pieces.size() - 1)];
    const Vec3 jump = jump_between(piece, next);
    const bool blends = i + 1 < pieces.size() && rounding.is_jump(jump);
    const double reach = blends ? std::min(room(i), room(i + 1)) : 0;
    const double cut = piece.duration - reach;
    if (used < cut) result.append(piece.part(used, cut));
    if (reach > 0) {
      Piece tail = piece.part(cut, piece.duration);
      tail.duration = reach;
      result.append(with_correction(tail, jump / 2, true));
      result.append(with_correction(next.part(0, reach), -jump / 2, false));
    }
    used = reach;
  }
  return result.empty() ? trajectory : result;
}

}  // namespace crane_core
