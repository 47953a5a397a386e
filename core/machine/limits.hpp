// A crane's limits, as a list of bounded signals: functions of the payload's motion.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "maths/lanes.hpp"

namespace crane_core {

// Four on each of three drives, one for lift, and three for sway and swing.
inline constexpr int kMaxSignals = 16;
// In units of a signal's scale: the excess that is put down to rounding.
inline constexpr double kLimitRounding = 1e-9;

// One value for each signal, in the machine's order.
template <class Value>
using Signals = std::array<Value, kMaxSignals>;

// One bit for each signal.
using SignalSet = uint32_t;

constexpr bool contains(uint32_t set, int member) { return ((set >> member) & 1U) != 0; }

struct Signal {
  enum class Kind {
    kTravel,
    kSpeed,
    kAcceleration,
    kForce,
    kSway,
    kSwing,  // the payload's own acceleration along a drive, in drive space; it has no limit
    kLift  // the rope's upward pull per kilogram; no other signal is defined unless it is positive
  };

  Kind kind;
  double low;  // infinite where there is no limit
  double high;
  double scale;          // a typical size, in which an excess is measured
  int drive = 0;         // whose travel, speed, acceleration or force this is
  bool is_idle = false;  // nothing can change it, as on an axis without travel
};

// The bounds alone, laid out for comparing, and widened by kLimitRounding.
struct Limits {
  explicit Limits(std::span<const Signal> signals);

  // A copy in which the other signals have no limit.
  Limits only(SignalSet signals) const;

  // How far beyond its limit a value is, in units of the signal's scale; negative within.
  CRANE_INLINE double excess(int signal, double value) const {
    return greater(low[signal] - value, value - high[signal]) * inverse_scale[signal];
  }
  // Those of `signals` that are beyond their limit, or are not a number.
  SignalSet beyond(const Signals<double> &values, SignalSet signals) const;

  int count;
  Signals<double> low{};
  Signals<double> high{};
  Signals<double> inverse_scale{};
};

}  // namespace crane_core
