// What generated worlds are made of.
#pragma once

#include <Eigen/Core>
#include <cmath>
#include <random>

#include "crane_planner.hpp"

namespace crane_compare {

// The standard's distributions differ between libraries, and a seed must give one world everywhere.
class Dice {
 public:
  explicit Dice(int seed) : engine_(seed) {}

  double between(double low, double high) {
    return std::lerp(low, high, static_cast<double>(engine_()) / std::mt19937::max());
  }
  int below(int count) { return static_cast<int>(engine_() % count); }
  bool chance(double share) { return between(0, 1) < share; }

 private:
  std::mt19937 engine_;
};

inline crane_obstacle standing_box(double x, double y, const Eigen::Vector3d &size,
                                   double yaw = 0) {
  auto box = crane::make<crane_obstacle>();
  box.shape = CRANE_SHAPE_BOX;
  Eigen::Vector3d::Map(box.center) << x, y, size.z() / 2;
  Eigen::Vector3d::Map(box.size) = size;
  box.rotation[2] = std::sin(yaw / 2);
  box.rotation[3] = std::cos(yaw / 2);
  return box;
}

}  // namespace crane_compare
