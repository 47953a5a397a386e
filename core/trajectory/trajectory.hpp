// Pieces that follow one another.
#pragma once

#include <span>
#include <vector>

#include "trajectory/piece.hpp"

namespace crane_core {

class Trajectory {
 public:
  Trajectory() = default;
  explicit Trajectory(std::span<const Piece> pieces);
  explicit Trajectory(const Piece &piece) { append(piece); }

  void append(const Piece &piece);
  void append(const Trajectory &other);

  bool empty() const { return pieces_.empty(); }
  std::span<const Piece> pieces() const { return pieces_; }
  double duration() const { return ends_.empty() ? 0 : ends_.back(); }
  double start_of(size_t piece) const { return piece == 0 ? 0 : ends_[piece - 1]; }
  double cost(double snap_weight) const;

  // These need at least one piece, and clamp `time` to the trajectory.
  size_t piece_at(double time) const;
  Motion<double> motion(double time) const;
  FlatState state(double time) const;
  Vec3 position(double time) const;

  // Empty when `from` is not before `to`.
  Trajectory part(double from, double to) const;
  Trajectory reversed() const;
  Trajectory stretched(double factor) const;

 private:
  double time_into(size_t piece, double time) const;

  std::vector<Piece> pieces_;
  std::vector<double> ends_;
};

}  // namespace crane_core
