// Pieces that follow one another.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "trajectory/piece.hpp"

namespace crane_core {

class Trajectory {
 public:
  Trajectory() = default;
  explicit Trajectory(std::span<const Piece> pieces);
  explicit Trajectory(const Piece &piece) { append(piece); }

  void reserve(size_t pieces);
  void append(const Piece &piece);
  void append(const Trajectory &other);

  bool empty() const { return pieces_.empty(); }
  std::span<const Piece> pieces() const { return pieces_; }
  double duration() const { return ends_.empty() ? 0 : ends_.back(); }
  double start_of(size_t piece) const { return piece == 0 ? 0 : ends_[piece - 1]; }
  double cost(double snap_weight) const;

  // These need at least one piece, and clamp `time` to the trajectory.
  size_t piece_at(double time) const {
    return std::upper_bound(ends_.begin(), ends_.end() - 1, time) - ends_.begin();
  }
  // Unlike piece_at, this passes over no piece that has no duration and lies at `time`.
  size_t first_piece_reaching(double time) const {
    size_t piece = piece_at(time);
    while (piece > 0 && start_of(piece - 1) >= time) --piece;
    return piece;
  }
  // Beyond either end there is no snap.
  CRANE_INLINE Motion<double> held_motion(double time) const {
    const size_t piece = piece_at(time);
    Motion<double> motion = pieces_[piece].motion(time_into(piece, time));
    if (time < 0 || time > ends_.back()) motion[0][4] = motion[1][4] = motion[2][4] = 0;
    return motion;
  }
  FlatState state(double time) const;
  Vec3 position(double time) const;

  // Empty when `from` is not before `to`.
  Trajectory part(double from, double to) const;
  // Never empty: from the end on, it is the last instant.
  Trajectory rest_from(double time) const;
  Trajectory reversed() const;
  Trajectory time_scaled(double factor) const;

 private:
  double time_into(size_t piece, double time) const {
    return time >= ends_[piece] ? pieces_[piece].duration : std::max(0.0, time - start_of(piece));
  }

  std::vector<Piece> pieces_;
  std::vector<double> ends_;
};

}  // namespace crane_core
