#include "level.hpp"

#include <algorithm>

namespace crane_properties {

Level::Level(double crane_size, Dice &dice)
    : is_y_up_(dice.chance(0.5)),
      is_left_handed_(dice.chance(0.5)),
      units_(dice.chance(0.5) ? 100 : dice.log_between(0.1, 40)) {
  const double far = units_ * crane_size * dice.log_between(0.1, 100);
  for (double &coordinate : frame_.origin) coordinate = dice.between(-far, far);
  const double heading = dice.between(0, kTurn);
  Point ahead = {std::cos(heading), 0, 0}, up{};
  ahead[is_y_up_ ? 2 : 1] = std::sin(heading);
  up[is_y_up_ ? 1 : 2] = 1;
  frame_.axes = {ahead, is_left_handed_ ? cross(ahead, up) : cross(up, ahead), up};
}

crane_config Level::config(crane_config crane) const {
  crane.up_axis = is_y_up_ ? CRANE_UP_Y : CRANE_UP_Z;
  crane.handedness = is_left_handed_ ? CRANE_LEFT_HANDED : CRANE_RIGHT_HANDED;
  crane.units_per_meter = units_;
  std::ranges::copy(frame_.origin, crane.crane_origin);
  std::ranges::copy(frame_.axes[0], crane.bridge_direction);
  std::ranges::copy(force(point_of(crane.wind_force)), crane.wind_force);
  return crane;
}

crane_obstacle Level::obstacle(crane_obstacle own) const {
  const double yaw = 2 * std::atan2(own.rotation[2], own.rotation[3]);
  const Point along = force(turned({1, 0, 0}, yaw));
  const double half = std::atan2(is_y_up_ ? -along[2] : along[1], along[0]) / 2;
  std::ranges::fill(own.rotation, 0);
  own.rotation[is_y_up_ ? 1 : 2] = std::sin(half);
  own.rotation[3] = std::cos(half);
  std::ranges::copy(point(point_of(own.center)), own.center);
  if (is_y_up_) std::swap(own.size[1], own.size[2]);
  for (double &side : own.size) side *= units_;
  own.radius *= units_;
  own.height *= units_;
  return own;
}

crane_state Level::state(Motion own) const {
  own[0] = point(own[0]);
  for (int order = 1; order < 4; ++order) own[order] = velocity(own[order]);
  return state_of(own);
}

Point Level::own_point(const double *values) const {
  return 1 / units_ * frame_.point_in(point_of(values));
}

Point Level::own_velocity(const double *values) const {
  return 1 / units_ * frame_.direction_in(point_of(values));
}

Motion Level::own_motion(const crane_state &state) const {
  return {own_point(state.position), own_velocity(state.velocity), own_velocity(state.acceleration),
          own_velocity(state.jerk)};
}

Pieces Level::own_pieces(Pieces pieces) const {
  for (crane_piece &piece : pieces) {
    auto &[x, y, z] = piece.coefficients;
    for (int i = 0; i < CRANE_PIECE_COEFFICIENTS; ++i) {
      const double term[] = {x[i], y[i], z[i]};
      const Point own = i == 0 ? own_point(term) : own_velocity(term);
      for (int axis = 0; axis < 3; ++axis) piece.coefficients[axis][i] = own[axis];
    }
  }
  return pieces;
}

}  // namespace crane_properties
