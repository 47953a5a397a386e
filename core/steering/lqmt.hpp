// Linear-quadratic minimum-time moves between flat states, in closed form. See docs/method.md.
#pragma once

#include "trajectory/piece.hpp"

namespace crane_core {

// Which orders of the end state a move must meet. It chooses the others at least cost.
enum class EndCondition { kWholeState, kPositionAndVelocity, kAnyPosition };

// The cheapest move for each duration.
class LqmtMoves {
 public:
  LqmtMoves(const FlatState &from, const FlatState &to, double snap_weight,
            EndCondition condition = EndCondition::kWholeState);

  double cost(double duration) const;
  // The global minimum of cost over durations of at least `shortest`.
  double best_duration(double shortest = 0) const;

  FlatState end(double duration) const;
  Piece piece(double duration) const { return Piece::between(from_, end(duration), duration); }

 private:
  FlatState from_;
  FlatState to_;
  EndCondition condition_;
  Polynomial<7> penalty_{};  // cost(T) = T + penalty(T) / T^7
};

}  // namespace crane_core
