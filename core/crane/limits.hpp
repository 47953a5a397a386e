// The crane's limits as one table over its signals.
#pragma once

#include <cstdint>

#include "crane/flatness.hpp"

namespace crane_core {

using SignalSet = uint32_t;

// A start may be beyond these; a plan then brings it back.
inline constexpr SignalSet kRecoverableSignals = (7U << kSpeed) | (3U << kSlope);

constexpr bool contains(SignalSet set, int signal) { return ((set >> signal) & 1U) != 0; }

struct Limits {
  explicit Limits(const Crane &crane);

  // A copy in which the other signals have no limit.
  Limits only(SignalSet signals) const;

  // How far beyond its limit a value is, in units of the signal's scale; negative within.
  CRANE_INLINE double excess(int signal, double value) const {
    return greater(low[signal] - value, value - high[signal]) * inverse_scale[signal];
  }
  // The first signal beyond its limit, or kSignalCount.
  int first_beyond(const Signals<double> &values) const;

  // Infinite where there is no limit. They include the allowance for rounding.
  Signals<double> low;
  Signals<double> high;
  Signals<double> inverse_scale;
};

}  // namespace crane_core
