#pragma once

#include <Eigen/Core>
#include <vector>

#include "files/scene.hpp"

namespace crane_compare {

// Where a payload that hangs straight down may be: the peers' validity check. It is exact, but for
// a box payload beside a turned obstacle and a rope beside a tilted one, which it overestimates.
class FreeSpace {
 public:
  explicit FreeSpace(const crane_demos::Scene &scene);

  // Of the payload's centre.
  [[nodiscard]] const Eigen::Array3d &lowest() const { return lowest_; }
  [[nodiscard]] const Eigen::Array3d &highest() const { return highest_; }

  // Whether payload and rope keep the clearance from every obstacle.
  [[nodiscard]] bool is_clear(const Eigen::Array3d &position) const;

 private:
  // A box grown by `rounding`, or by `disc` across its own z axis, which makes a cylinder.
  struct Solid {
    Eigen::Array3d center, half_size;
    Eigen::Matrix3d to_local;
    double rounding, disc;
    Eigen::Array3d reach;  // how far from the centre a payload can be and touch it

    [[nodiscard]] bool is_within(double gap, const Eigen::Array3d &box_center,
                                 const Eigen::Array3d &box_half_size) const;
  };

  Eigen::Array3d lowest_, highest_, payload_half_size_;
  double payload_radius_, clearance_, rail_height_;
  std::vector<Solid> solids_;
};

}  // namespace crane_compare
