// A Kalman filter for the load's horizontal error from the plan and for the force per kilogram that
// the plan does not know, each with its rate. See docs/driver.md.
#pragma once

#include <Eigen/Core>

#include "driver/feedback/linkage.hpp"
#include "driver/feedback/noise_gauge.hpp"

namespace crane_core {

// s; over less, a speed would be mostly rounding.
inline constexpr double kLeastTimeStep = 1e-5;

struct Pendulum {
  double stiffness;  // 1/s^2; the square of its angular frequency
  double damping;    // 1/s
  double gravity;

  double length() const { return gravity / stiffness; }
};

// It follows error'' = stiffness (offset - error) - damping error' + disturbance, where the offset
// is that of the rope's top from the plan. Its axes are x and y, which share one covariance.
class SwingObserver {
 public:
  Vec2 error() const { return state_.row(0); }
  Vec2 rate() const { return state_.row(1); }
  Vec2 disturbance() const { return state_.row(2); }
  Vec2 disturbance_rate() const { return state_.row(3); }
  // 1/s; about how quickly the estimates follow, given the noise.
  double bandwidth() const { return bandwidth_; }
  double noise() const { return gauge_.deviation(); }
  // The disturbance is more than any wind.
  bool is_saturated(double gravity) const;
  bool is_warm() const { return gauge_.is_warm(); }

  // While the offset goes steadily from `from` to `to`.
  void predict(const Pendulum &pendulum, const Vec2 &from, const Vec2 &to, double seconds);
  // With the error as it was `age` seconds ago. The offset and its rate are the present ones.
  void correct(const Pendulum &pendulum, const Vec2 &error, double age, const Vec2 &offset,
               const Vec2 &offset_rate);

  // For another plan.
  void shift(const Vec2 &error, const Vec2 &rate);
  void shift_disturbance(const Vec2 &by) { state_.row(2) += by; }
  void scale_disturbance(double factor) { state_.bottomRows<2>() *= factor; }

 private:
  Eigen::Matrix<double, 4, 2> state_ = Eigen::Matrix<double, 4, 2>::Zero();
  Eigen::Matrix4d covariance_ = Eigen::Matrix4d::Zero();
  double bandwidth_ = kInfinity;
  double since_reading_ = 0;
  NoiseGauge gauge_;
};

}  // namespace crane_core
