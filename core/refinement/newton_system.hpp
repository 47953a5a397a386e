// The equations of one Newton step: banded in the control points, bordered by the duration.
#pragma once

#include <array>
#include <limits>
#include <vector>

#include "refinement/spline.hpp"

namespace crane_core {

// Unknown 3 * point + axis moves a control point; the last one scales the duration by that share.
class NewtonSystem {
 public:
  static constexpr int kBand = 3 * kControlsPerSpan;

  struct Freedom {
    bool free_end = false;   // the last kControlsPerEnd move as one; otherwise they are fixed
    bool free_snap = false;  // the last of the first kControlsPerEnd moves too
    std::array<bool, 3> moves = {true, true, true};
    // The points outside this range move only up and down.
    int first_sideways = 0;
    int end_sideways = std::numeric_limits<int>::max();

    bool can_move(int point, int axis) const {
      return moves[axis] && (axis == 2 || (first_sideways <= point && point < end_sideways));
    }
  };

  struct Step {
    std::vector<Vec3> points;
    double time_scaling = 0;
    double gain = 0;           // the decrease that the gradient predicts
    double withheld_gain = 0;  // and what a free duration would add to that
  };

  struct alignas(32) Column {
    std::array<double, kBand> band{};  // the Hessian from the diagonal down
    double border = 0;
    double gradient = 0;
  };

  explicit NewtonSystem(InstructionSet instructions = InstructionSet::kPortable)
      : instructions_(instructions) {}

  void reset(int point_count);
  Column &column(int unknown) { return columns_[unknown]; }
  void add_to_duration(double gradient, double curvature);

  // Consumes the equations. False if they are not finite. The duration changes by this share at
  // most.
  bool solve(const Freedom &freedom, double most_scaling, Step &step);

 private:
  void tie_to_previous_point(int unknown);
  bool eliminate(int first, int last);

  InstructionSet instructions_;
  std::vector<Column> columns_;
  int size_ = 0;
  double duration_gradient_ = 0;
  double duration_curvature_ = 0;
};

}  // namespace crane_core
