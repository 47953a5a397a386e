#include "steering/edge.hpp"

namespace crane_core {

std::optional<Edge> certified_edge(const FlatSystem &system, const LqmtMoves &moves,
                                   double shortest, double budget, double most_time_scaling) {
  if (shortest >= budget) return std::nullopt;
  const double best = moves.best_duration(shortest);
  if (moves.cost(best) >= budget) return std::nullopt;

  // Between moving states only a window of durations may fit, so the first steps are small.
  double too_short = best;
  double duration = best;
  double growth = 0.04;
  while (!system.looks_within_limits(moves.piece(duration))) {
    too_short = duration;
    duration *= 1 + growth;
    growth = lesser(1.5 * growth, 0.3);
    if (duration > most_time_scaling * best || too_short >= budget) return std::nullopt;
  }
  const double roomy = duration;
  while (duration > 1.02 * too_short) {
    const double middle = (too_short + duration) / 2;
    (system.looks_within_limits(moves.piece(middle)) ? duration : too_short) = middle;
  }

  // Samples miss a peak by up to 2 % in duration, so a tight fit gets some slack, and then more.
  for (const double slack : {duration < roomy ? 1.005 : 1.0, 1.02}) {
    const double cost = moves.cost(slack * duration);
    if (cost >= budget) break;
    if (system.is_certified(moves.piece(slack * duration))) return Edge{slack * duration, cost};
  }
  return std::nullopt;
}

}  // namespace crane_core
