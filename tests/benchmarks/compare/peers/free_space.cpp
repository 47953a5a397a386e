#include "peers/free_space.hpp"

#include <Eigen/Geometry>
#include <algorithm>

namespace crane_compare {

using Eigen::Array3d;

FreeSpace::FreeSpace(const crane_demos::Scene &scene)
    : payload_half_size_(Array3d(scene.config.payload_size) / 2),
      payload_radius_(scene.config.payload_radius),
      clearance_(scene.config.clearance),
      rail_height_(scene.config.rail_height) {
  const crane_config &c = scene.config;
  lowest_ << c.bridge_range[0], c.trolley_range[0], c.rail_height - c.hoist_range[1];
  highest_ << c.bridge_range[1], c.trolley_range[1], c.rail_height - c.hoist_range[0];

  for (const crane_obstacle &obstacle : scene.obstacles) {
    const Eigen::Matrix3d rotation = Eigen::Quaterniond(obstacle.rotation).toRotationMatrix();
    const bool cylinder = obstacle.shape == CRANE_SHAPE_CYLINDER;
    Solid solid;
    solid.center = Array3d(obstacle.center);
    solid.half_size = (cylinder ? Array3d(0, 0, obstacle.height) : Array3d(obstacle.size)) / 2;
    solid.to_local = rotation.transpose();
    solid.rounding = cylinder ? 0 : obstacle.radius;
    solid.disc = cylinder ? obstacle.radius : 0;
    solid.reach = (rotation.cwiseAbs() * solid.half_size.matrix()).array() + obstacle.radius +
                  payload_half_size_ + payload_radius_ + clearance_;
    solids_.push_back(solid);
  }
}

bool FreeSpace::Solid::is_within(double gap, const Array3d &box_center,
                                 const Array3d &box_half_size) const {
  const Array3d offset = (to_local * (box_center - center).matrix()).array().abs();
  const Array3d outside =
      (offset - half_size - (to_local.cwiseAbs() * box_half_size.matrix()).array()).max(0);
  const double across = std::max(outside.head<2>().matrix().norm() - disc, 0.0);
  return across * across + outside.z() * outside.z() <= (gap + rounding) * (gap + rounding);
}

bool FreeSpace::is_clear(const Array3d &position) const {
  const Array3d half_rope(0, 0, (rail_height_ - position.z()) / 2);
  return std::none_of(solids_.begin(), solids_.end(), [&](const Solid &solid) {
    const Array3d offset = position - solid.center;
    if (std::abs(offset.x()) > solid.reach.x() || std::abs(offset.y()) > solid.reach.y() ||
        offset.z() > solid.reach.z()) {
      return false;
    }
    return solid.is_within(clearance_ + payload_radius_, position, payload_half_size_) ||
           solid.is_within(clearance_, position + half_rope, half_rope);
  });
}

}  // namespace crane_compare
