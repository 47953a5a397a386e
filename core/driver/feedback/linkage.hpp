// How the first two drives carry the rope's top, where they stand. Each is a "rail": it moves the
// top along one level direction, at right angles to the other's. On a crane that slews these turn.
#pragma once

#include <array>

#include "machine/machine.hpp"

namespace crane_core {

using Vec2 = Eigen::Vector2d;

// Wherever it takes one value for each drive, the hoist's does not count.
class Linkage {
 public:
  Linkage(const Machine &machine, const Vec3 &drives)
      : top_(drives.x(), drives.y(), machine.data_sheet().rail_height) {
    if (machine.ratings().is_curved) measure(machine, drives);
  }

  const Vec3 &top() const { return top_; }
  // Of unit length.
  const Vec2 &direction(int rail) const { return directions_[rail]; }
  double along(int rail, const Vec3 &vector) const { return direction(rail).dot(vector.head<2>()); }
  // m that the top moves for each unit of a drive, along its direction and upwards.
  double lever(int rail) const { return levers_[rail]; }
  double rise(int rail) const { return rises_[rail]; }
  // What turns each drive's units into metres.
  Vec3 levers() const { return {levers_.x(), levers_.y(), 1}; }

  // The top's velocity at these speeds of the drives, or its shift for small steps of theirs.
  Vec3 top_rate(const Vec3 &rates) const {
    const Vec2 level = lever(0) * rates[0] * direction(0) + lever(1) * rates[1] * direction(1);
    return {level.x(), level.y(), rises_.dot(rates.head<2>())};
  }
  // The other way.
  Vec2 rail_rates(const Vec2 &level) const {
    return {direction(0).dot(level) / lever(0), direction(1).dot(level) / lever(1)};
  }
  // The force or torque that a drive needs to hold the top against a level pull.
  double effort(int rail, const Vec3 &force) const { return lever(rail) * along(rail, force); }

 private:
  void measure(const Machine &machine, const Vec3 &drives);

  Vec3 top_;
  std::array<Vec2, 2> directions_{Vec2::UnitX(), Vec2::UnitY()};
  Vec2 levers_ = Vec2::Ones();
  Vec2 rises_ = Vec2::Zero();
};

// Moves the drives so that the rope's top is elsewhere by `shift`. The top keeps its level
// velocity, and the rope's end its height and its vertical speed.
void shift_rope_top(const Machine &machine, const Vec2 &shift, CraneState &crane);

}  // namespace crane_core
