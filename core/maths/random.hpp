// Seeded random numbers that are the same on every platform, unlike <random>'s distributions.
#pragma once

#include <cstddef>
#include <cstdint>

#include "maths/vector.hpp"

namespace crane_core {

// SplitMix64 (Steele, Lea and Flood, 2014).
class Random {
 public:
  // Streams of one seed are independent, so work can be handed to threads in any order.
  explicit Random(uint64_t seed, uint64_t stream = 0) : state_(mix(mix(seed) + stream)) {}

  uint64_t bits() { return mix(state_ += 0x9e3779b97f4a7c15U); }
  double unit() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }
  double between(double low, double high) { return low + (high - low) * unit(); }
  size_t below(size_t count) { return static_cast<size_t>(bits() % count); }
  bool chance(double probability) { return unit() < probability; }

  Vec3 inside(const Box &box) {
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) point[axis] = between(box.low[axis], box.high[axis]);
    return point;
  }
  Vec3 within(const Vec3 &reach) { return inside({-reach, reach}); }

 private:
  static uint64_t mix(uint64_t value) {
    value = (value ^ (value >> 30U)) * 0xbf58476d1ce4e5b9U;
    value = (value ^ (value >> 27U)) * 0x94d049bb133111ebU;
    return value ^ (value >> 31U);
  }

  uint64_t state_;
};

}  // namespace crane_core
