// Where the rope's line meets the torus that a boom's tip moves on. See docs/method.md.
#pragma once

#include <array>
#include <span>
#include <type_traits>

#include "machine/machine.hpp"
#include "maths/angle.hpp"

namespace crane_core {

template <class Number>
CRANE_INLINE double value_of(const Number &number) {
  if constexpr (std::is_same_v<Number, double>) {
    return number;
  } else if constexpr (std::is_same_v<Number, Series>) {
    return number.terms[0];
  } else {
    return number.value;
  }
}

// Even the axis itself then has a heading.
template <class Number>
CRANE_INLINE Number radius_of(const Number &x, const Number &y) {
  return square_root(x * x + y * y + kTinyLength);
}

// From the payload upwards: x, y and z, and the run along x and y for each metre of rise.
template <class Number>
struct RopeLine {
  Number x, y, z, slope_x, slope_y;
};

// A point of the line, as seen from the hinge.
template <class Number>
struct FromHinge {
  Number out;
  Number up;
  Number radial_slope;

  CRANE_INLINE FromHinge(const Boom &boom, const RopeLine<Number> &line, const Number &drop)
      : up(line.z + drop + -boom.foot_height) {
    const Number x = line.x + drop * line.slope_x;
    const Number y = line.y + drop * line.slope_y;
    const Number radius = radius_of(x, y);
    out = radius + -boom.foot_radius;
    radial_slope = (x * line.slope_x + y * line.slope_y) * reciprocal(radius);
  }

  // 0 on the torus, and its derivative by the drop.
  CRANE_INLINE Number miss(const Boom &boom) const {
    return 0.5 * (out * out + up * up + -square(boom.length));
  }
  CRANE_INLINE Number miss_rate() const { return out * radial_slope + up; }
};

// Each step takes the line to stay in one vertical plane through the axis, and solves that exactly.
// A line that misses the torus gets a point at a luff of about 1 degree, which no crane may use.
// Vector code must take every step; other code may stop early.
CRANE_INLINE double drop_to_tip(const Boom &boom, const RopeLine<double> &line,
                                bool may_stop = false) {
  constexpr int kSteps = 4;  // each squares the error; enough for 30 degrees of sway
  constexpr double kLeastSine = 0.02;
  double drop = boom.foot_height + boom.length - line.z;
  CRANE_UNROLL
  for (int step = 0; step < kSteps; ++step) {
    const FromHinge<double> at(boom, line, drop);
    const double bend = 1 + square(at.radial_slope);
    const double root = std::sqrt(greater(square(at.miss_rate()) - 2 * bend * at.miss(boom),
                                          square(kLeastSine * boom.length)));
    const double change = (root - at.miss_rate()) / bend;
    drop += change;
    // The step has strayed from that plane by so little that the rest is rounding.
    const double across = square(line.slope_x) + square(line.slope_y) - square(at.radial_slope);
    if (may_stop && across * square(change) < 1e-17 * square(boom.length)) break;
  }
  return drop;
}

// From the root at the instant itself, each step of the chord method gets one more order right. A
// Taylor model's rest then follows from its residual, by the mean value theorem.
template <class Number>
CRANE_INLINE Number drop_to_tip(const Boom &boom, const RopeLine<Number> &line,
                                bool may_stop = false) {
  constexpr bool kIsModel = std::is_same_v<Number, TaylorModel>;
  constexpr int kOrders = kIsModel ? 2 : std::is_same_v<Number, Dual> ? 1 : Series::kTerms - 1;
  const RopeLine<double> now{value_of(line.x), value_of(line.y), value_of(line.z),
                             value_of(line.slope_x), value_of(line.slope_y)};
  const double root = drop_to_tip(boom, now, may_stop);
  const double inverse_rate = 1 / FromHinge<double>(boom, now, root).miss_rate();
  Number drop = Number{} + root;
  CRANE_UNROLL
  for (int order = 0; order < kOrders; ++order) {
    const Number miss = FromHinge<Number>(boom, line, drop).miss(boom);
    drop = drop - inverse_rate * (miss + -value_of(miss));
    if constexpr (kIsModel) drop.rest = 0;
  }
  if constexpr (kIsModel) {
    const TaylorModel miss = FromHinge<Number>(boom, line, drop).miss(boom);
    const double residual = std::abs(miss.value) + miss.spread();
    drop.rest = 2 * residual * inverse_rate;
    const double least_rate = FromHinge<Number>(boom, line, drop).miss_rate().lowest();
    drop.rest = 2 * least_rate * inverse_rate > 1 ? residual / least_rate : kInfinity;
  }
  return drop;
}

// Machine::enclose_anchors for the tip. Returns the slack.
Vec3 enclose_boom_tip(const Machine &machine, std::span<const Vec3> position,
                      std::span<const Vec3> pull, Vec3 *control_points);

}  // namespace crane_core
