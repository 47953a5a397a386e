#include "plots/crane_pose.hpp"

#include <algorithm>
#include <cmath>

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

crane_obstacle carried(const crane_config &config, uint32_t member, crane_obstacle shape,
                       DrivePositions drives) {
  if (member == CRANE_ON_BASE) return shape;
  if (!slews(config)) {
    shape.center[0] += drives[CRANE_BRIDGE];
    if (member == CRANE_ON_TROLLEY) shape.center[1] += drives[CRANE_TROLLEY];
    return shape;
  }
  if (member == CRANE_ON_TROLLEY) shape.center[0] += drives[CRANE_TROLLEY];
  if (member == CRANE_ON_BOOM) {
    turn_shape(shape, kAboutY, -drives[CRANE_LUFF]);
    shape.center[0] += config.boom_foot[0];
    shape.center[2] += config.boom_foot[1];
  }
  turn_shape(shape, kAboutZ, drives[CRANE_SLEW]);
  return shape;
}

}  // namespace

std::array<double, 3> rope_top(const crane_config &config, DrivePositions drives) {
  auto point = crane::make<crane_obstacle>();
  if (config.type == CRANE_TYPE_BOOM) {
    point.center[0] = config.boom_length;
    return std::to_array(carried(config, CRANE_ON_BOOM, point, drives).center);
  }
  point.center[2] = config.rail_height;
  return std::to_array(carried(config, CRANE_ON_TROLLEY, point, drives).center);
}

std::array<double, 3> drives_at_rest(const crane_config &config,
                                     std::span<const double, 3> position) {
  std::array<double, 3> drives{position[0], position[1], 0};
  if (slews(config))
    drives = {std::atan2(position[1], position[0]), std::hypot(position[0], position[1]), 0};
  if (config.type == CRANE_TYPE_BOOM) {
    drives[1] =
        std::acos(std::clamp((drives[1] - config.boom_foot[0]) / config.boom_length, -1.0, 1.0));
  }
  for (const CraneDrive &drive : drives_of(config)) {
    double &value = drives.at(drive.index);
    if (drive.index == CRANE_HOIST) value = rope_top(config, drives)[2] - position[2];
    if (drive.turns && std::isfinite(drive.range[0])) {
      const double middle = (drive.range[0] + drive.range[1]) / 2;
      value = middle + std::remainder(value - middle, kFullTurn);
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
  return carried(config, part.on, *part.shape, drives);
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
