// A log barrier on "slack >= 0" with an elastic variable, which relaxes the constraint at a penalty
// weight per unit. So it is finite everywhere, and a guess need not be feasible. See
// docs/method.md.
#pragma once

#include <cmath>

#include "maths/lanes.hpp"

namespace crane_core {

// How hard the constraints are at one stage of refinement.
struct Stage {
  double barrier;  // its weight
  double penalty;  // likewise

  bool operator==(const Stage &) const = default;
};

struct Barrier {
  double weight;
  double penalty;

  // The merit is linear - weight * log(argument), so that rows can share one logarithm.
  struct Merit {
    double linear;
    double argument;
  };
  CRANE_INLINE Merit merit(double slack) const {
    const double root = root_at(slack);
    return {excess(slack, root) / 2, 2 + root / weight};
  }

  // Of a step that takes a positive slack from `before` to `after`: the reciprocal of the share at
  // which it meets the boundary. That gives way as much as the elastic variable does.
  CRANE_INLINE double overrun(double before, double after) const {
    return before > 0 ? (before - after) * penalty / (before * penalty + 2 * weight) : 0;
  }

  // A row's memory between Newton steps, which makes them primal-dual. A multiplier of 0 is new.
  template <class Number>
  struct Memory {
    Number multiplier;
    Number slack;
    Number force;  // minus the merit's slope
    Number stiffness;
  };

  // At the slack reached by taking 1 / `extrapolation` of the last Newton step.
  CRANE_INLINE Memory<double> linearise(const Memory<double> &last, double slack,
                                        double extrapolation) const {
    // The fraction-to-boundary rule: in one step a multiplier keeps this share of its distance from
    // 0 and from the penalty weight. Less lets it collapse, and more makes it lag.
    constexpr double kLeastShare = 0.1;
    // On a new row's multiplier. A first step is then stiffer, and runs into fewer limits.
    constexpr double kCaution = 3;
    const double root = root_at(slack);
    // Both times 2 * penalty: the slack with the elastic variable added, and that variable.
    const double inside = 2 * weight + (root + penalty * slack);
    const double elastic = 2 * weight + (root - penalty * slack);
    const double force = 2 * penalty * weight / inside;
    const double predicted = last.force - last.stiffness * (slack - last.slack) * extrapolation;
    const double kept = lesser(greater(predicted, kLeastShare * last.multiplier),
                               penalty - kLeastShare * (penalty - last.multiplier));
    // These bounds keep the multiplier strictly between 0 and the penalty weight.
    const double guess = last.multiplier > 0 ? kept : lesser(kCaution * force, 0.5 * penalty);
    const double multiplier = lesser(greater(guess, 1e-3 * force), 0.999 * penalty);
    const double spare = penalty - multiplier;
    return {multiplier, slack, force,
            2 * penalty * multiplier * spare / (inside * spare + elastic * multiplier)};
  }

 private:
  CRANE_INLINE double root_at(double slack) const {
    return std::sqrt(penalty * slack * (penalty * slack) + 4 * weight * weight);
  }
  CRANE_INLINE double excess(double slack, double root) const { return root - penalty * slack; }
};

}  // namespace crane_core
