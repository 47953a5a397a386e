// How far the drives are from where their commands should have put them: an alpha-beta filter,
// critically damped.
#pragma once

#include <cmath>

#include "driver/feedback/noise_gauge.hpp"

namespace crane_core {

class SlipFilter {
 public:
  const Vec3 &slip() const { return slip_; }
  const Vec3 &rate() const { return rate_; }
  // 1/s; how quickly it follows, given the noise.
  double bandwidth() const { return bandwidth_; }

  // With a reading that is `age` old and came `interval` after the last, on that pendulum.
  // `levers` turn the drives' units into metres.
  void correct(const Vec3 &innovation, const Vec3 &levers, double age, double interval,
               double frequency, double rope) {
    // Share of the rope: the noise at which the bandwidth is about the pendulum's own frequency.
    constexpr double kTellingNoise = 3e-3;
    // In 1/s, and for each delay. Quicker, forces that work against the slip would ring.
    constexpr double kWidest = 19;
    constexpr double kWidestPerDelay = 0.4;
    const bool was_warm = gauge_.is_warm();
    gauge_.add(innovation.cwiseProduct(levers), 3);
    if (!was_warm) {
      slip_ += innovation / gauge_.count();
    } else if (interval > 0) {
      const double telling = kTellingNoise * rope / (gauge_.deviation() + kTinyLength);
      bandwidth_ = std::min(
          {kWidest, kWidestPerDelay / (age + interval), frequency * std::sqrt(1 + telling)});
      const double kept = std::exp(-bandwidth_ * interval);
      slip_ += (1 - square(kept)) * innovation;
      rate_ += square(1 - kept) / interval * innovation;
    }
  }

  // The rate fades by that share, since without readings a drive is not taken to slip on for ever.
  void predict(double seconds, double fading) {
    rate_ /= 1 + fading;
    slip_ += seconds * rate_;
  }

 private:
  Vec3 slip_ = Vec3::Zero();
  Vec3 rate_ = Vec3::Zero();
  double bandwidth_ = 0;
  NoiseGauge gauge_;
};

}  // namespace crane_core
