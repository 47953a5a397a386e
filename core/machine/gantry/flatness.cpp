#include "machine/gantry/flatness.hpp"

#include <cmath>

namespace crane_core {
FlatState flat_state_of(const CraneSpec &crane, const CraneState &state,
                        double vertical_acceleration, double vertical_jerk) {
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
  const Jet<double> lift{rest_pull.z() + vertical_acceleration - damping * drop.rate,
                         vertical_jerk + damping * vertical_acceleration, 0};

  FlatState flat;
  flat.orders[0].z() = crane.rail_height - drop.value;
  flat.orders[1].z() = -drop.rate;
  flat.orders[2].z() = vertical_acceleration;
  flat.orders[3].z() = vertical_jerk;
  for (int axis = 0; axis < 2; ++axis) {
    const Jet<double> lean = drop * slope[axis];
    const Jet<double> pull = lift * slope[axis];
    flat.orders[0][axis] = state.drive_position[axis] - lean.value;
    flat.orders[1][axis] = state.drive_speed[axis] - lean.rate;
    flat.orders[2][axis] = pull.value - rest_pull[axis] - damping * flat.orders[1][axis];
    flat.orders[3][axis] = pull.rate - damping * flat.orders[2][axis];
  }
  return flat;
}

}  // namespace crane_core
