#include "dynamics.hpp"

#include <Eigen/Cholesky>
#include <cmath>

namespace crane_core {

// Lagrange's equations in q = (bridge, trolley, hoist, tan beta, tan alpha). The payload is at
// pivot + hoist * u, where u is w = (tan beta, tan alpha, -1) normalised.
CraneState state_rate(const CraneSpec &crane, const CraneState &state, const Vec3 &force) {
  Vec3 w(0, 0, -1);
  Vec3 w_rate = Vec3::Zero();
  for (int axis = 0; axis < 2; ++axis) {
    w[axis] = std::tan(state.sway[axis]);
    w_rate[axis] = state.sway_rate[axis] * (1 + square(w[axis]));
  }
  const double length = w.norm();
  const Vec3 u = w / length;
  const Mat3 turning = (Mat3::Identity() - u * u.transpose()) / length;
  const Vec3 u_rate = turning * w_rate;
  const Vec3 u_drift = -(2 * u.dot(w_rate) * u_rate + u_rate.dot(w_rate) * u) / length;

  // The payload's acceleration is jacobian * q'' + drift.
  const double hoist = state.drive_position[kHoist];
  Eigen::Matrix<double, 3, 5> jacobian;
  jacobian << Vec3::UnitX(), Vec3::UnitY(), u, hoist * turning.leftCols<2>();
  const Vec3 drift = 2 * state.drive_speed[kHoist] * u_rate + hoist * u_drift;

  Eigen::Matrix<double, 5, 5> inertia = crane.payload.mass * jacobian.transpose() * jacobian;
  const Vec3 velocity = Vec3(state.drive_speed.x(), state.drive_speed.y(), 0) +
                        state.drive_speed[kHoist] * u + hoist * u_rate;
  const Vec3 outside = crane.air.wind_force - crane.payload.mass * (crane.air.damping * velocity +
                                                                    crane.gravity * Vec3::UnitZ());
  Eigen::Matrix<double, 5, 1> load = jacobian.transpose() * (outside - crane.payload.mass * drift);
  for (int drive = 0; drive < 3; ++drive) {
    inertia(drive, drive) += crane.drives[drive].mass;
    load[drive] += drive == kHoist ? -force[drive] : force[drive];
  }
  const Eigen::Matrix<double, 5, 1> acceleration = inertia.llt().solve(load);

  CraneState rate{state.drive_speed, acceleration.head<3>(), state.sway_rate, {}};
  for (int axis = 0; axis < 2; ++axis) {
    rate.sway_rate[axis] = acceleration[3 + axis] / (1 + square(w[axis])) -
                           2 * w[axis] * square(state.sway_rate[axis]);
  }
  return rate;
}

}  // namespace crane_core
