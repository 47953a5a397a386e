// The coordinates in which a held stick means a steady velocity.
#pragma once

#include "machine/machine.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// Either the crane's frame, or round the axis: the way along the circle through a start, the radius
// and the height, all in metres. That is not drive space, in which a boom would not luff level.
class StickSpace {
 public:
  StickSpace() = default;
  // In wind, up is along the leaning rope if it `follows_rope`, so that only the hoist moves.
  static StickSpace round(const Machine &machine, const Vec3 &start, bool follows_rope);

  bool is_round() const { return radius_ > 0; }
  double radius() const { return radius_; }

  // Within half a turn of the start.
  Motion<double> from_frame(const Motion<double> &motion) const;
  Vec3 from_frame(const Vec3 &position) const;
  Motion<double> to_frame(const Motion<double> &motion) const;
  Vec3 to_frame(const Vec3 &coordinates) const;
  FlatState to_frame(const FlatState &state) const;
  Trajectory to_frame(Trajectory motion) const;

 private:
  // Wind blows the load's circles off the axis: to `center_` at height 0, and by `lean_` per metre.
  Vec3 center_ = Vec3::Zero();
  Vec3 lean_ = Vec3::Zero();
  double bearing_ = 0;  // rad, of the start
  double radius_ = 0;   // likewise
  double slack_ = 0;    // see append_mapped
};

// rad; anticlockwise from x.
double bearing_of(const Vec3 &vector);
// A vector's components across the radius to that position, along it, and up.
Vec3 across_and_along(const Vec3 &vector, const Vec3 &position);

}  // namespace crane_core
