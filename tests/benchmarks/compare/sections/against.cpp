// This build of the library beside another, such as the last release.
#include <fmt/core.h>

#include <array>

#include "sections/sections.hpp"

namespace crane_compare {

void compare_with_other_build(Suite &suite) {
  constexpr double kPatience = 0.1;  // s
  if (!suite.other_build) return;
  const std::array builds{*suite.other_build, LibraryBuild()};
  std::vector<Row> rows{
      {"Scene", "Time to", builds[0].version() + " (ms)", "This build (ms)", "Ratio"}};
  for (const std::string name : {"lab-1", "lab-2", "lab-open"}) {
    Report::progress("against: " + name);
    const Problem &problem = suite.problem(name);
    std::array<std::vector<double>, 2> first;
    std::array<std::vector<double>, 2> with_set_up;
    std::array<std::vector<double>, 2> near_best;
    // In turns, so that both meet the machine in the same mood.
    for (int seed = 1; seed <= suite.options.seeds; ++seed) {
      for (const int i : {0, 1}) {
        near_best[i].push_back(
            builds[i]
                .reach_cost(problem.scene, seed, 1.01 * problem.best_known_cost, kPatience)
                .search);
        const LibraryBuild::Timing timing = builds[i].first_plan(problem.scene, seed);
        first[i].push_back(timing.search);
        with_set_up[i].push_back(timing.set_up + timing.search);
      }
    }
    for (const auto &[goal, times] : {std::pair{"A first plan", first},
                                      {"The same, from `create` on", with_set_up},
                                      {"1 % over the best known cost", near_best}}) {
      const double theirs = median(times[0]);
      const double ours = median(times[1]);
      rows.push_back({name, goal, figure(1e3 * theirs, 3), figure(1e3 * ours, 3),
                      figure(theirs < kNever ? ours / theirs : kUnknown, 2)});
    }
  }
  Report::table("Beside another build", fmt::format("Medians of {} seeds.", suite.options.seeds),
                rows);
}

}  // namespace crane_compare
