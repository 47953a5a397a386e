#pragma once

#include <CLI/App.hpp>

#include "requests/scene_runner.hpp"

namespace crane_demos {

// Adds --time-ms, --iterations, --first, --replan-ms, --seed, --threads and --method.
// `options` must outlive the parsing.
void add_planning_options(CLI::App &command, PlanningOptions &options);

}  // namespace crane_demos
