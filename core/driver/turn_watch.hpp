// Tells a stick that turns with the load round the axis from one that keeps its direction.
#pragma once

#include <array>

#include "maths/vector.hpp"

namespace crane_core {

// It asks which has varied less of late: the stick's heading, or that less the load's bearing. So
// an exact stick is known within a fraction of a degree, and a trembling one after more of an arc.
class TurnWatch {
 public:
  // `swing_times`: since the last call.
  void note(const Vec3 &stick, const Vec3 &load, double swing_times);
  bool turns() const { return turns_; }

 private:
  // A running mean and variance.
  struct Angle {
    double mean = 0;
    double variance = 0;

    void note(double angle, double weight);
  };

  Angle heading_;
  Angle bearing_;
  Angle difference_;
  std::array<double, 2> last_{};  // heading and bearing
  double count_ = 0;
  bool turns_ = false;
};

}  // namespace crane_core
