// Cranes that slew, and motions of their loads.
#pragma once

#include <numbers>

#include "machine/drive_space.hpp"
#include "specimens.hpp"

namespace crane_core {

inline constexpr double kDegree = std::numbers::pi / 180;

inline CraneSpec site_tower() {
  CraneSpec crane{45,
                  9.81,
                  0.035,
                  {2500, Vec3::Zero(), 1.2},
                  {Drive{6e6, -kInfinity, kInfinity, 4.2 * kDegree, 0.7 * kDegree, -1.6e5, 1.6e5},
                   Drive{600, 3, 60, 1, 0.35, -2500, 2500}, Drive{2500, 4, 43.6, 0.9, 0.5}}};
  crane.type = CraneType::kTower;
  return crane;
}

inline CraneSpec crawler_boom() {
  CraneSpec crane{0,
                  9.81,
                  0.035,
                  {3000, Vec3::Zero(), 1},
                  {Drive{0, -kInfinity, kInfinity, 6 * kDegree, kDegree},
                   Drive{0, 25 * kDegree, 80 * kDegree, 1.2 * kDegree, 0.4 * kDegree},
                   Drive{3000, 3, 42, 0.8, 0.5}}};
  crane.type = CraneType::kBoom;
  crane.boom = {40, -2, 3.5};
  return crane;
}

// Well within reach, at any slew.
inline Vec3 random_rest(const Machine &machine, Random &random) {
  Box range = machine.ratings().drive_range;
  range = range.grown(Vec3(0, -0.1 * range.size().y(), -0.1 * range.size().z()));
  return machine.from_drive_space(random.inside(range.clipped(
      {{-std::numbers::pi, -kInfinity, -kInfinity}, {std::numbers::pi, kInfinity, kInfinity}})));
}

// Some ten seconds of a load that moves and swings, with no regard for the limits.
inline Piece random_swing(const Machine &machine, Random &random) {
  const double duration = random.between(8, 14);
  FlatState from = FlatState::at_rest(random_rest(machine, random));
  FlatState to = FlatState::at_rest(from.position() + random.within({1, 1, 1}));
  for (FlatState *end : {&from, &to}) {
    for (int order = 1; order < 4; ++order)
      end->orders[order] = random.within(Vec3::Constant(0.3 / (order * order)));
  }
  return Piece::between(from, to, duration);
}

}  // namespace crane_core
