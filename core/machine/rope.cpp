#include "machine/rope.hpp"

#include <cmath>

namespace crane_core {

FlatState flat_state_under(const CraneSpec &crane, const Vec3 &top, const Vec3 &top_velocity,
                           const CraneState &state, double vertical_acceleration,
                           double vertical_jerk) {
  std::array<Jet<double>, 2> slope{};
  for (int axis = 0; axis < 2; ++axis) {
    slope[axis].value = -std::tan(state.sway[axis]);
    slope[axis].rate = -state.sway_rate[axis] * (1 + square(slope[axis].value));
  }
  const Jet<double> secant = length_with_unit(slope[0], slope[1]);
  const Jet<double> hoist{state.drive_position[kHoist], state.drive_speed[kHoist], 0};
  const Jet<double> drop = quotient(hoist, secant, 1 / secant.value);
  const Vec3 rest_pull = crane.rest_pull();
  const double damping = crane.air.damping;
  const Jet<double> lift{
      rest_pull.z() + vertical_acceleration + damping * (top_velocity.z() - drop.rate),
      vertical_jerk + damping * vertical_acceleration, 0};

  FlatState flat;
  flat.orders[0].z() = top.z() - drop.value;
  flat.orders[1].z() = top_velocity.z() - drop.rate;
  flat.orders[2].z() = vertical_acceleration;
  flat.orders[3].z() = vertical_jerk;
  for (int axis = 0; axis < 2; ++axis) {
    const Jet<double> lean = drop * slope[axis];
    const Jet<double> pull = lift * slope[axis];
    flat.orders[0][axis] = top[axis] - lean.value;
    flat.orders[1][axis] = top_velocity[axis] - lean.rate;
    flat.orders[2][axis] = pull.value - rest_pull[axis] - damping * flat.orders[1][axis];
    flat.orders[3][axis] = pull.rate - damping * flat.orders[2][axis];
  }
  return flat;
}

// The rope's top is at position + drop * lean + lead * swaying, where lead = drop / lift and
// `swaying` is the pull that is not along the resting rope. With the lead frozen at the middle of
// its range that is a polynomial too, and the slack covers the rest.
CRANE_FLATTEN Vec3 enclose_level_top(const Machine &machine, double height,
                                     std::span<const Vec3> position, std::span<const Vec3> pull,
                                     Vec3 *control_points) {
  const Eigen::Vector2d leaning = machine.lean().head<2>();
  double lowest = kInfinity;
  double highest = -kInfinity;
  Box swaying;
  for (size_t i = 0; i < position.size(); ++i) {
    lowest = lesser(lowest, position[i].z());
    highest = greater(highest, position[i].z());
    control_points[i].head<2>() = pull[i].head<2>() - pull[i].z() * leaning;
    control_points[i].z() = pull[i].z();
    swaying.include(control_points[i]);
  }
  const double least_lift = machine.rest_pull().z() + swaying.low.z();
  const double least_drop = height - highest;
  double lead = 0;
  double sideways = kInfinity;
  if (least_lift > 0 && least_drop >= 0) {
    const double least_lead = least_drop / (machine.rest_pull().z() + swaying.high.z());
    const double most_lead = (height - lowest) / least_lift;
    lead = (least_lead + most_lead) / 2;
    sideways = (most_lead - least_lead) / 2 * swaying.high.cwiseMax(-swaying.low).head<2>().norm();
  }
  for (size_t i = 0; i < position.size(); ++i) {
    control_points[i].head<2>() = position[i].head<2>() + lead * control_points[i].head<2>() +
                                  (height - position[i].z()) * leaning;
    control_points[i].z() = height;
  }
  return {sideways, sideways, 0};
}

}  // namespace crane_core
