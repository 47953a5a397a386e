// How closely one rail goes after gusts. To cancel a quick one takes much acceleration and gains
// little, and a drive that runs out of acceleration halfway leaves a far larger error.
#pragma once

#include <algorithm>
#include <cmath>

#include "driver/feedback/linkage.hpp"

namespace crane_core {

class GustFollower {
 public:
  // With the offset that would cancel the wind, its rate, the rail's direction, and the
  // acceleration that feedback can count on along that.
  void advance(const Vec2 &offset, const Vec2 &offset_rate, const Vec2 &direction, double available,
               double seconds) {
    // s. The lag with which a weak drive follows: enough to pass over quick gusts.
    constexpr double kLag = 0.4;
    // s for which the strongest gust is remembered, and in which it takes heart again.
    constexpr double kMemory = 10;
    constexpr double kRecovery = 2;
    // 1/s; the acceleration that close following takes, over the rate.
    constexpr double kDemand = 3.5;
    smoothed_ += std::min(1.0, seconds / kLag) * (offset - smoothed_);
    const double rate = direction.dot(offset_rate);
    peak_rate_ = std::max(std::abs(rate), peak_rate_ / (1 + seconds / kMemory));
    const double needed = kDemand * peak_rate_;
    // From not at all to wholly, as what is available goes from 0.9 to 1.1 of what is needed.
    const double afforded =
        available >= 1.1 * needed ? 1 : std::max(0.0, 5 * (available / needed - 0.9));
    closeness_ = std::min(afforded, closeness_ + seconds / kRecovery);
    offset_ = std::lerp(direction.dot(smoothed_), direction.dot(offset), closeness_);
    // Of the rate. This much makes up for the lag at the pendulum's own pace.
    constexpr double kLeastLead = 0.25;
    rate_ = std::lerp(kLeastLead, 1.0, closeness_) * rate;
  }

  // What to aim at, along the rail.
  double offset() const { return offset_; }
  double rate() const { return rate_; }
  // From 0 to 1.
  double closeness() const { return closeness_; }

 private:
  Vec2 smoothed_ = Vec2::Zero();  // along x and y, since the wind does not turn with a jib
  double peak_rate_ = 0;
  double closeness_ = 1;
  double offset_ = 0;
  double rate_ = 0;
};

}  // namespace crane_core
