// An engine's frame around a crane. Cases are drawn and judged in the crane's own frame, and pass
// through this on their way to and from the library.
#pragma once

#include "convex.hpp"
#include "dice.hpp"

namespace crane_properties {

class Level {
 public:
  // The crane's own frame.
  Level() = default;
  // With either up axis and handedness, some unit, and the crane anywhere in it at any heading.
  Level(double crane_size, Dice &dice);

  [[nodiscard]] crane_config config(crane_config crane) const;
  // A box that is turned about z, an upright cylinder or a sphere.
  [[nodiscard]] crane_obstacle obstacle(crane_obstacle own) const;
  [[nodiscard]] crane_state state(Motion own) const;
  [[nodiscard]] Point point(const Point &own) const { return frame_.point_out(units_ * own); }
  [[nodiscard]] Point velocity(const Point &own) const { return force(units_ * own); }
  [[nodiscard]] Point force(const Point &own) const { return frame_.direction_out(own); }
  [[nodiscard]] double length(double meters) const { return units_ * meters; }

  [[nodiscard]] Point own_point(const double *values) const;
  [[nodiscard]] Point own_velocity(const double *values) const;
  [[nodiscard]] Motion own_motion(const crane_state &state) const;
  [[nodiscard]] Pieces own_pieces(Pieces pieces) const;

 private:
  bool is_y_up_ = false;
  bool is_left_handed_ = false;
  double units_ = 1;
  Frame frame_;
};

}  // namespace crane_properties
