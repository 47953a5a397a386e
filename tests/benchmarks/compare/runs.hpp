// What any planner achieved, over many seeds.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "measuring.hpp"

namespace crane_compare {

struct Run {
  double seconds = 0;  // of wall time, with or without a plan
  double duration = kNever;
  double cost = kNever;
  double tree_nodes = 0;
  double tree_bytes = 0;
  bool is_converged = false;
  uint32_t cause = 0;  // CRANE_CAUSE_*

  [[nodiscard]] bool solved() const { return cost < kNever; }
  [[nodiscard]] double seconds_to_plan() const { return solved() ? seconds : kNever; }
};

using Runs = std::vector<Run>;

// Of a field or a member function of Run.
template <typename Figure>
double quantile(const Runs &runs, Figure figure, double fraction) {
  std::vector<double> values;
  values.reserve(runs.size());
  for (const Run &run : runs) values.push_back(std::invoke(figure, run));
  return quantile(values, fraction);
}

template <typename Figure>
double median(const Runs &runs, Figure figure) {
  return quantile(runs, figure, 0.5);
}

// A peer's median time, as a unit. It is unknown if the peer mostly failed, since any time would be
// short beside that.
inline double unit_from(const Runs &runs) {
  const double seconds = median(runs, &Run::seconds_to_plan);
  return seconds < kNever ? seconds : kUnknown;
}

inline std::size_t solved_count(const Runs &runs) {
  return static_cast<std::size_t>(
      std::count_if(runs.begin(), runs.end(), std::mem_fn(&Run::solved)));
}

inline double failed_count(const Runs &runs) {
  return static_cast<double>(runs.size() - solved_count(runs));
}

// The results of attempt(1) to attempt(seeds).
template <typename Attempt>
auto over_seeds(int seeds, Attempt attempt) {
  std::vector<decltype(attempt(1))> results;
  results.reserve(seeds);
  for (int seed = 1; seed <= seeds; ++seed) results.push_back(attempt(seed));
  return results;
}

}  // namespace crane_compare
