// How far feedback may take each rail from the plan before the crane's own steel nears an obstacle.
// A small offset at the load can be a large one at the end of a jib.
#pragma once

#include <array>

#include "driver/feedback/estimator.hpp"
#include "driver/pilot.hpp"

namespace crane_core {

class SteelRoom {
 public:
  // Keeps references to the two.
  SteelRoom(const Pilot &pilot, const Estimator &estimator);

  // Measures one side of one rail at most, and does not allocate.
  void advance(double seconds) {
    if (has_moving_parts_ && estimator_.has_readings()) take_turn(seconds);
  }
  // Each holds 0.
  const std::array<DriveRange, 2> &offsets() const { return offsets_; }

 private:
  static constexpr int kSides = 4;

  void take_turn(double seconds);
  double measure(int rail, double sign) const;

  const Pilot &pilot_;
  const Estimator &estimator_;
  bool has_moving_parts_;
  std::array<DriveRange, 2> offsets_{};
  int next_side_ = 0;
  double age_ = 0;  // swing times since the first side was measured
};

}  // namespace crane_core
