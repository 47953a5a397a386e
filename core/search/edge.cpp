#include "search/edge.hpp"

#include "certification/screen.hpp"

namespace crane_core {
namespace {

// Shares by which the duration grows until samples fit the limits. Between moving states only a
// window of durations may fit, which large steps would skip; small ones take long to get far.
constexpr double kFirstGrowth = 0.04;
constexpr double kGrowthRise = 1.5;  // from one step to the next
constexpr double kLargestGrowth = 0.3;
// Samples miss a peak by up to this factor in duration, so a finer bisection would gain nothing.
constexpr double kSamplingError = 1.02;
// A tight fit is first tried with this factor to spare. With none, its proof would mostly fail.
constexpr double kFirstSpare = 1.005;

}  // namespace

std::optional<Edge> certified_edge(const Problem &problem, const LqmtMoves &moves, double shortest,
                                   double budget, double most_time_scaling) {
  if (shortest >= budget) return std::nullopt;
  const double best = moves.best_duration(shortest);
  if (moves.cost(best) >= budget) return std::nullopt;
  const auto seems_to_fit = [&](double duration) {
    return samples_within_limits(problem.machine(), moves.piece(duration));
  };

  double too_short = best;
  double duration = best;
  double growth = kFirstGrowth;
  while (!seems_to_fit(duration)) {
    too_short = duration;
    duration *= 1 + growth;
    growth = lesser(kGrowthRise * growth, kLargestGrowth);
    if (duration > most_time_scaling * best || too_short >= budget) return std::nullopt;
  }
  const double roomy = duration;
  while (duration > kSamplingError * too_short) {
    const double middle = (too_short + duration) / 2;
    (seems_to_fit(middle) ? duration : too_short) = middle;
  }

  for (const double spare : {duration < roomy ? kFirstSpare : 1.0, kSamplingError}) {
    const double cost = moves.cost(spare * duration);
    if (cost >= budget) break;
    const Piece piece = moves.piece(spare * duration);
    if (samples_clear(problem.clearance_rule(), piece) && is_piece_valid(problem, piece))
      return Edge{piece.duration, cost};
  }
  return std::nullopt;
}

}  // namespace crane_core
