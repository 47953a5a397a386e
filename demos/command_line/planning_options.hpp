#pragma once

#include <CLI/App.hpp>
#include <CLI/Validators.hpp>

#include "requests/scene_runner.hpp"

namespace crane_demos {

// Adds --time-ms, --iterations, --first, --replan-ms, --seed, --threads and --method.
// `options` must outlive the parsing.
void add_planning_options(CLI::App &command, PlanningOptions &options);

// Unlike CLI::PositiveNumber, it refuses nan and says briefly what it wants.
CLI::Validator positive_number();

// Refuses an empty name, which would otherwise mean "not given".
CLI::Validator file_name();

// Digits only: CLI11 alone would wrap -1 around, and read 010 as eight. Pass it to transform().
CLI::Validator whole_number(uint64_t least, uint64_t most);

}  // namespace crane_demos
