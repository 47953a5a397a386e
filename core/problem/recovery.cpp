#include "problem/recovery.hpp"

#include <numbers>

#include "machine/drive_axes.hpp"

namespace crane_core {
namespace {

// A factor on the peaks that the start explains. With less, hard pushes find no recovery. With
// more, a recovery becomes a licence to dodge obstacles at any speed.
constexpr double kRecoveryHeadroom = 1.25;
// In units of time_to_rest. With less, weak drives cannot finish. With more, a start that is a hair
// too fast could stay so for a long way.
constexpr double kLongestRecovery = 3;

Signals<double> excess_in(const Machine &machine, const Signals<double> &values) {
  Signals<double> excess{};
  for (int signal = 0; signal < machine.limits().count; ++signal) {
    if (!contains(machine.recoverable_signals(), signal)) continue;
    const double beyond = machine.limits().excess(signal, values[signal]);
    if (beyond > 0) excess[signal] = beyond + kLimitRounding;
  }
  return excess;
}

}  // namespace

Recovery recovery_from(const Machine &machine, const FlatState &start) {
  const Signals<double> peaks = machine.explained_peaks(start);
  Limits bounds = machine.limits().only(machine.recoverable_signals());
  for (int signal = 0; signal < bounds.count; ++signal) {
    if (!contains(machine.recoverable_signals(), signal)) continue;
    bounds.high[signal] = kRecoveryHeadroom * peaks[signal];
    bounds.low[signal] = -bounds.high[signal];
  }
  return {bounds, deadline_from(machine, start)};
}

double deadline_from(const Machine &machine, const FlatState &start) {
  return kLongestRecovery * time_to_rest(machine, start);
}

Signals<double> leeway_of(const Machine &machine, const Recovery &recovery) {
  return excess_in(machine, recovery.bounds.high);
}

Signals<double> excess_of(const Machine &machine, const FlatState &state) {
  return excess_in(machine, machine.signals_at(motion_of(state)));
}

bool is_beyond_limits(const Machine &machine, const FlatState &state) {
  const Signals<double> values = machine.signals_at(motion_of(state));
  return machine.limits().beyond(values, machine.recoverable_signals()) != 0;
}

bool would_swing_beyond_limits(const Machine &machine, const FlatState &state) {
  const Vec3 peak = peak_pull_of(machine, state);
  // The sway limit of a crane that slews is round.
  return (machine.ratings().is_curved ? peak.norm() : peak.maxCoeff()) >
         machine.rest_pull().z() * machine.ratings().max_slope;
}

// Each half period of bang-bang driving takes twice the steady acceleration off the swing. The
// factors 1.5 and 1.3 leave room for smooth ramps.
double time_to_rest(const Machine &machine, const FlatState &from) {
  const double swing_time = machine.swing_time(from.position());
  const Vec3 steady = machine.rates_at(from.position()).acceleration;
  const Vec3 velocity = state_to_drive_space(machine, from).velocity();
  const Vec3 half_periods =
      swing_on_drive_axes(machine, from).cwiseQuotient(2 * steady) + Vec3::Ones();
  return (1.5 * std::numbers::pi * swing_time * half_periods +
          1.3 * velocity.cwiseAbs().cwiseQuotient(steady))
      .maxCoeff();
}

}  // namespace crane_core
