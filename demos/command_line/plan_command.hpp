#pragma once

#include <CLI/App.hpp>

namespace crane_demos {

// Registers `plan`, which stores its exit code when it has run.
void add_plan_command(CLI::App &app, int &exit_code);

}  // namespace crane_demos
