// Where a move that beats a given cost can pass.
#pragma once

#include <optional>

#include "machine/machine.hpp"
#include "maths/random.hpp"

namespace crane_core {

// Every axis has its own drive, so time is the greatest of the three axes' times.
class InformedRegion {
 public:
  InformedRegion(const Machine &machine, const Vec3 &from, const Vec3 &to, double time)
      : pace_(machine.top_speed().cwiseInverse()), from_(from), to_(to), time_(time) {
    const Vec3 middle = (from + to) / 2;
    box_ = Box{middle, middle}.grown(machine.top_speed() * time / 2).clipped(machine.workspace());
  }

  const Box &box() const { return box_; }

  bool contains(const Vec3 &position) const {
    return time_between(from_, position) + time_between(position, to_) <= time_;
  }

  std::optional<Vec3> sample(Random &random) const {
    // Rejection sampling. Fewer tries waste iterations, and more waste time in a thin region.
    constexpr int kAttempts = 16;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      const Vec3 position = random.inside(box_);
      if (contains(position)) return position;
    }
    return std::nullopt;
  }

 private:
  double time_between(const Vec3 &a, const Vec3 &b) const {
    return (b - a).cwiseAbs().cwiseProduct(pace_).maxCoeff();
  }

  Vec3 pace_;
  Vec3 from_;
  Vec3 to_;
  double time_;
  Box box_;
};

}  // namespace crane_core
