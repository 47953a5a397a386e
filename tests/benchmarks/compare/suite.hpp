// What the sections share: the options, the scenes, the unit of time and the report.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "library_build.hpp"
#include "our_planner.hpp"
#include "report.hpp"

namespace crane_compare {

struct Options {
  std::vector<std::string> scenes{"lab-1",    "lab-2",         "lab-open",
                                  "workshop", "overhead-beam", "container-yard"};
  std::vector<std::string> worlds;  // for the sections on routes; each has its own by default
  int seeds = 100;
  int chained_replans = 100'000;
  double sst_seconds = 1;
  double hall_seconds = 0.5;
  double route_seconds = 2;
  int scaling_steps = 3;  // each has ten times the obstacles or triangles of the last
  std::string plot;
  std::string against;

  [[nodiscard]] int route_seeds() const { return (seeds + 19) / 20; }
};

struct Problem {
  std::string name;
  Scene scene;
  double best_known_cost = kUnknown;
  Runs rrt_connect;

  // U: the median time of OMPL's RRTConnect and simplifier on this scene, in this run.
  [[nodiscard]] double unit() const { return unit_from(rrt_connect); }
};

class Suite {
 public:
  // Reads every scene at once, so that a misspelt one costs no time.
  explicit Suite(Options chosen);

  // By its name in demos/scenes, or its path. OMPL is timed on it when it is first asked for.
  const Problem &problem(const std::string &name);

  // For the figures whose runs are long.
  [[nodiscard]] int fewer_seeds() const { return (options.seeds + 3) / 4; }

  const Options options;
  Report report;
  std::optional<LibraryBuild> other_build;

 private:
  Problem &load(const std::string &name);

  std::map<std::string, Problem> problems_;
};

}  // namespace crane_compare
