// Where a move that beats a given cost can pass.
#pragma once

#include <optional>

#include "machine/drive_space.hpp"
#include "machine/machine.hpp"
#include "maths/random.hpp"

namespace crane_core {

// Every coordinate of drive space has its own drive, so time is the greatest of their three times.
class InformedRegion {
 public:
  // Keeps a reference to the machine.
  InformedRegion(const Machine &machine, const Vec3 &from, const Vec3 &to, double time)
      : machine_(machine),
        pace_(drive_speeds(machine).cwiseInverse()),
        from_(machine.to_drive_space(from)),
        to_(machine.to_drive_space(to)),
        time_(time) {
    if (machine.ratings().is_endless) to_.x() = turn_nearest(to_.x(), from_.x());
    const Vec3 middle = (from_ + to_) / 2;
    Vec3 half = drive_speeds(machine) * time / 2;
    // There is time to go the long way round.
    if (machine.ratings().is_endless && 2 * half.x() + std::abs(to_.x() - from_.x()) >= kTurn)
      half.x() = kTurn / 2;
    box_ = Box{middle, middle}.grown(half).clipped(machine.ratings().drive_range);
  }

  // In drive space.
  std::optional<Vec3> sample(Random &random) const {
    // Rejection sampling. Fewer tries waste iterations, and more waste time in a thin region.
    constexpr int kAttempts = 16;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      const Vec3 drives = random.inside(box_);
      if (time_between(from_, drives) + time_between(drives, to_) <= time_) return drives;
    }
    return std::nullopt;
  }

 private:
  double time_between(const Vec3 &a, const Vec3 &b) const {
    return coordinate_step(machine_, a, b).cwiseAbs().cwiseProduct(pace_).maxCoeff();
  }

  const Machine &machine_;
  Vec3 pace_;
  Vec3 from_;
  Vec3 to_;
  double time_;
  Box box_;
};

}  // namespace crane_core
