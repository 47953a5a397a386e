#include "machine/limits.hpp"

#include "maths/vector.hpp"

namespace crane_core {

Limits::Limits(std::span<const Signal> signals) : count(static_cast<int>(signals.size())) {
  for (int i = 0; i < count; ++i) {
    low[i] = signals[i].low - kLimitRounding * signals[i].scale;
    high[i] = signals[i].high + kLimitRounding * signals[i].scale;
    inverse_scale[i] = 1 / signals[i].scale;
  }
}

Limits Limits::only(SignalSet signals) const {
  Limits result = *this;
  for (int signal = 0; signal < count; ++signal) {
    if (contains(signals, signal)) continue;
    result.low[signal] = -kInfinity;
    result.high[signal] = kInfinity;
  }
  return result;
}

SignalSet Limits::beyond(const Signals<double> &values, SignalSet signals) const {
  SignalSet found = 0;
  for (int signal = 0; signal < count; ++signal) {
    if (!(excess(signal, values[signal]) <= 0)) found |= 1U << signal;
  }
  return found & signals;
}

}  // namespace crane_core
