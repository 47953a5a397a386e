// Where a crane's drives put its members, in the crane's frame and in metres. It needs no Bullet.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "crane_planner.h"

namespace crane {

// Of all that differ from `angle` by whole turns, the nearest to `other`.
[[nodiscard]] inline double turn_nearest(double angle, double other) {
  return other + std::remainder(angle - other, 2 * std::numbers::pi);
}

class Kinematics {
 public:
  // A vector, or one value for each drive.
  using Triple = std::array<double, 3>;

  // A member's frame is raised by the luff, then turned by the slew, then moved to its origin.
  struct Placement {
    Triple origin{};
    double slew = 0;
    double luff = 0;
  };

  explicit Kinematics(const crane_config &config)
      : type_(config.type),
        rail_height_(config.rail_height),
        length_(config.boom_length),
        foot_radius_(config.boom_foot[0]),
        foot_height_(config.boom_foot[1]) {}

  [[nodiscard]] bool slews() const { return type_ != CRANE_TYPE_GANTRY; }
  [[nodiscard]] bool luffs() const { return type_ == CRANE_TYPE_BOOM; }
  [[nodiscard]] double slew(const Triple &drives) const { return slews() ? drives[CRANE_SLEW] : 0; }

  // `on` is a CRANE_ON_* value. A member that the crane lacks counts as its base.
  [[nodiscard]] Placement member(uint32_t on, const Triple &drives) const {
    if (!slews()) {
      if (on != CRANE_ON_BRIDGE && on != CRANE_ON_TROLLEY) return {};
      return {{drives[CRANE_BRIDGE], on == CRANE_ON_TROLLEY ? drives[CRANE_TROLLEY] : 0, 0}};
    }
    const double slew = drives[CRANE_SLEW];
    if (on == CRANE_ON_SLEW) return {{}, slew};
    if (on == CRANE_ON_TROLLEY && !luffs()) {
      return {turned({drives[CRANE_TROLLEY], 0, 0}, slew), slew};
    }
    if (on == CRANE_ON_BOOM && luffs()) {
      return {turned({foot_radius_, 0, foot_height_}, slew), slew, drives[CRANE_LUFF]};
    }
    return {};
  }

  // The rope's top.
  [[nodiscard]] Triple pivot(const Triple &drives) const {
    if (!slews()) return {drives[0], drives[1], rail_height_};
    if (!luffs()) return turned({drives[1], 0, rail_height_}, drives[0]);
    return turned({foot_radius_ + length_ * std::cos(drives[1]), 0,
                   foot_height_ + length_ * std::sin(drives[1])},
                  drives[0]);
  }

  // The pivot's velocity for a unit speed of the first drive, and of the second. They are at right
  // angles.
  [[nodiscard]] std::array<Triple, 2> levers(const Triple &drives) const {
    if (!slews()) return {{{1, 0, 0}, {0, 1, 0}}};
    const Triple top = pivot(drives);
    const Triple outward =
        luffs() ? Triple{-length_ * std::sin(drives[1]), 0, length_ * std::cos(drives[1])}
                : Triple{1, 0, 0};
    return {{{-top[1], top[0], 0}, turned(outward, drives[0])}};
  }

  [[nodiscard]] Triple pivot_velocity(const Triple &drives, const Triple &speeds) const {
    const auto [first, second] = levers(drives);
    return {first[0] * speeds[0] + second[0] * speeds[1],
            first[1] * speeds[0] + second[1] * speeds[1], second[2] * speeds[1]};
  }

  [[nodiscard]] Triple pivot_acceleration(const Triple &drives, const Triple &speeds,
                                          const Triple &accelerations) const {
    Triple sum = pivot_velocity(drives, accelerations);
    if (!slews()) return sum;
    const Triple unslewed{0, drives[1], 0};
    const Triple top = pivot(unslewed);
    Triple curving{-speeds[0] * speeds[0] * top[0],
                   2 * speeds[0] * speeds[1] * levers(unslewed)[1][0], 0};
    if (luffs()) {
      curving[0] -= speeds[1] * speeds[1] * (top[0] - foot_radius_);
      curving[2] -= speeds[1] * speeds[1] * (top[2] - foot_height_);
    }
    curving = turned(curving, drives[0]);
    for (std::size_t axis = 0; axis < sum.size(); ++axis) sum[axis] += curving[axis];
    return sum;
  }

  // The first two drives' positions for that pivot, with a slew within half a turn of 0.
  [[nodiscard]] Triple drives_at(const Triple &pivot) const {
    if (!slews()) return {pivot[0], pivot[1], 0};
    const double radius = std::hypot(pivot[0], pivot[1]);
    return {std::atan2(pivot[1], pivot[0]),
            luffs() ? std::atan2(pivot[2] - foot_height_, radius - foot_radius_) : radius, 0};
  }

  // Likewise all three, for a load whose rope rises along the unit vector `up`. Beyond a boom's
  // reach, the boom is level.
  [[nodiscard]] Triple drives_holding(const Triple &load, const Triple &up) const {
    const auto along = [&](double rope) {
      return Triple{load[0] + rope * up[0], load[1] + rope * up[1], load[2] + rope * up[2]};
    };
    double rope = ((luffs() ? foot_height_ + length_ : rail_height_) - load[2]) / up[2];
    if (luffs()) {
      // The tip lies on a torus, so bisect between its top and its middle.
      constexpr int kBits = 53;
      double step = length_ / up[2];
      for (int bit = 0; bit < kBits; ++bit) {
        step /= 2;
        const Triple end = along(rope - step);
        if (std::hypot(std::hypot(end[0], end[1]) - foot_radius_, end[2] - foot_height_) >=
            length_) {
          rope -= step;
        }
      }
    }
    Triple drives = drives_at(along(rope));
    drives[CRANE_HOIST] = rope;
    return drives;
  }

 private:
  static Triple turned(const Triple &vector, double angle) {
    const double cos = std::cos(angle);
    const double sin = std::sin(angle);
    return {cos * vector[0] - sin * vector[1], sin * vector[0] + cos * vector[1], vector[2]};
  }

  uint32_t type_;
  double rail_height_;
  double length_;  // the boom's, as are the next two
  double foot_radius_;
  double foot_height_;
};

}  // namespace crane
