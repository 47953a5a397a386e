#include "plots/crane_pose.hpp"

#include <algorithm>
#include <cmath>

#include "bullet_sim/adapter/kinematics.hpp"
#include "crane_planner.hpp"
#include "files/drives.hpp"

namespace crane_demos {
namespace {

constexpr std::size_t kAboutY = 1;
constexpr std::size_t kAboutZ = 2;

// Right-handed, about an axis through the origin.
void turn_shape(crane_obstacle &shape, std::size_t axis, double angle) {
  const std::size_t a = (axis + 1) % 3;
  const std::size_t b = (axis + 2) % 3;
  const auto turn = [](double &first, double &second, double by) {
    const double turned = std::cos(by) * first - std::sin(by) * second;
    second = std::sin(by) * first + std::cos(by) * second;
    first = turned;
  };
  turn(shape.center[a], shape.center[b], angle);
  // The product of two quaternions, written out for one that turns about a single axis.
  turn(shape.rotation[a], shape.rotation[b], angle / 2);
  turn(shape.rotation[3], shape.rotation[axis], angle / 2);
}

std::array<double, 3> triple_of(std::span<const double, 3> values) {
  return {values[0], values[1], values[2]};
}

}  // namespace

std::array<double, 3> rope_top(const crane_config &config, DrivePositions drives) {
  return crane::Kinematics(config).pivot(triple_of(drives));
}

std::array<double, 3> drives_at_rest(const crane_config &config,
                                     std::span<const double, 3> position) {
  std::array<double, 3> drives =
      crane::Kinematics(config).drives_holding(triple_of(position), {0, 0, 1});
  for (const CraneDrive &drive : drives_of(config)) {
    double &value = drives.at(drive.index);
    if (drive.index == CRANE_HOIST) value = rope_top(config, drives)[2] - position[2];
    if (drive.turns && std::isfinite(drive.range[0])) {
      value = crane::turn_nearest(value, (drive.range[0] + drive.range[1]) / 2);
    }
    value = std::clamp(value, drive.range[0], drive.range[1]);
  }
  return drives;
}

crane_obstacle seen_from_slew(crane_obstacle shape, double slew) {
  turn_shape(shape, kAboutZ, -slew);
  return shape;
}

crane_obstacle posed_part(const crane_config &config, const crane_part &part,
                          DrivePositions drives) {
  const crane::Kinematics::Placement member =
      crane::Kinematics(config).member(part.on, triple_of(drives));
  crane_obstacle shape = *part.shape;
  turn_shape(shape, kAboutY, -member.luff);
  turn_shape(shape, kAboutZ, member.slew);
  for (std::size_t axis = 0; axis < 3; ++axis) shape.center[axis] += member.origin.at(axis);
  return shape;
}

crane_obstacle posed_payload(const crane_config &config, std::span<const double, 3> position,
                             DrivePositions drives) {
  auto payload = crane::make<crane_obstacle>();
  payload.shape = CRANE_SHAPE_BOX;
  payload.radius = config.payload_radius;
  std::ranges::copy(config.payload_size, std::begin(payload.size));
  turn_shape(payload, kAboutZ, config.payload_yaw + (slews(config) ? drives[CRANE_SLEW] : 0));
  std::ranges::copy(position, std::begin(payload.center));
  return payload;
}

}  // namespace crane_demos
