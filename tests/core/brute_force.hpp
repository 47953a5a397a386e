// Slow, plain ways to what the core computes cleverly.
#pragma once

#include <algorithm>
#include <cmath>

#include "machine/gantry/flatness.hpp"
#include "world/convex.hpp"

namespace crane_core {

// The minimum of a function with one valley in [low, high], by golden section.
template <class Function>
double valley(Function function, double low, double high, int steps = 36) {
  constexpr double kShare = 0.381966011250105;
  double inner = low + kShare * (high - low);
  double least = function(inner);
  for (int step = 0; step < steps; ++step) {
    const double probe = high + kShare * (inner - high);
    const double there = function(probe);
    if (there < least) {
      low = inner;
      inner = probe;
      least = there;
    } else {
      high = low;
      low = probe;
    }
  }
  return least;
}

// The minimum on [0, duration], from dense samples with every dip followed to its bottom.
template <class Function>
double lowest_over(double duration, Function function, int samples = 200) {
  const auto time = [&](int i) { return duration * std::clamp(i, 0, samples) / samples; };
  double least = kInfinity;
  double before = kInfinity;
  double here = function(0);
  for (int i = 0; i <= samples; ++i) {
    const double after = i == samples ? kInfinity : function(time(i + 1));
    if (here < before && here <= after) {
      least = std::min({least, here, valley(function, time(i - 1), time(i + 1))});
    }
    before = here;
    here = after;
  }
  return least;
}

// Simpson's rule.
template <class Function>
double integral_of(Function function, double from, double to, int steps = 400) {
  const double step = (to - from) / steps;
  double sum = function(from) + function(to);
  for (int i = 1; i < steps; ++i) sum += (i % 2 == 1 ? 4 : 2) * function(from + i * step);
  return sum * step / 3;
}

// Straight from the coefficients.
inline Vec3 derivative_at(const Piece &piece, int order, double time) {
  Vec3 sum = Vec3::Zero();
  for (int power = order; power < kPieceSize; ++power) {
    double factor = std::pow(time, power - order);
    for (int i = 0; i < order; ++i) factor *= power - i;
    for (int axis = 0; axis < 3; ++axis) sum[axis] += factor * piece.axes[axis][power];
  }
  return sum;
}

inline double integrated_effort(const Piece &piece) {
  return integral_of([&](double time) { return derivative_at(piece, 4, time).squaredNorm(); }, 0,
                     piece.duration);
}

// Signed, so negative inside; a convex function of the point.
inline double distance_to(const Convex &solid, const Vec3 &point) {
  const Vec3 local = solid.axes.transpose() * (point - solid.center);
  Vec3 beyond = local.cwiseAbs() - solid.half_size;
  if (solid.core == Convex::Core::kCylinder) {
    beyond.x() = local.head<2>().norm() - solid.half_size.x();
    beyond.y() = -kInfinity;
  }
  return beyond.cwiseMax(0).norm() + std::min(beyond.maxCoeff(), 0.0) - solid.radius;
}

inline double distance_to_segment(const Convex &solid, const Vec3 &from, const Vec3 &to) {
  return valley([&](double share) { return distance_to(solid, from + share * (to - from)); }, 0, 1);
}

inline double distance_to_box(const Convex &solid, const Vec3 &center, const Vec3 &half) {
  const auto slice = [&](double x) {
    const auto column = [&](double y) {
      return distance_to_segment(solid, center + Vec3(x, y, -half.z()),
                                 center + Vec3(x, y, half.z()));
    };
    return valley(column, -half.y(), half.y());
  };
  return valley(slice, -half.x(), half.x());
}

// The most by which a piece passes any limit, as a share of that limit's span; negative within.
inline double worst_excess(const CraneSpec &crane, const Piece &piece) {
  const auto margin = [&](double time) {
    const CraneSample sample = crane_sample_of({crane}, piece.motion(time));
    double least = sample.tension / (crane.payload.mass * crane.gravity);
    const auto within = [&](double value, double low, double high) {
      least = std::min(least, std::min(value - low, high - value) / (high - low));
    };
    for (int i = 0; i < 3; ++i) {
      const Drive &drive = crane.drives[i];
      within(sample.state.drive_position[i], drive.lowest, drive.highest);
      within(sample.state.drive_speed[i], -drive.max_speed, drive.max_speed);
      within(sample.drive_acceleration[i], -drive.max_acceleration, drive.max_acceleration);
      within(sample.drive_force[i], drive.min_force, drive.max_force);
    }
    for (const double sway : sample.state.sway) {
      within(std::tan(sway), -crane.max_slope, crane.max_slope);
    }
    return least;
  };
  return -lowest_over(piece.duration, margin);
}

// For a payload that is a ball.
inline double least_payload_gap(const CraneSpec &crane, const Convex &solid, const Piece &piece) {
  const auto gap = [&](double time) { return distance_to(solid, piece.position(time)); };
  return lowest_over(piece.duration, gap) - crane.payload.radius;
}

inline Vec3 pivot_at(const CraneSpec &crane, const Piece &piece, double time) {
  const Vec3 drives = crane_sample_of({crane}, piece.motion(time)).state.drive_position;
  return {drives.x(), drives.y(), crane.rail_height};
}

inline double least_rope_gap(const CraneSpec &crane, const Convex &solid, const Piece &piece) {
  return lowest_over(piece.duration, [&](double time) {
    return distance_to_segment(solid, piece.position(time), pivot_at(crane, piece, time));
  });
}

}  // namespace crane_core
