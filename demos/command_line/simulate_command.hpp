#pragma once

#include <CLI/App.hpp>

namespace crane_demos {

// Registers `simulate`, which stores its exit code when it has run.
void add_simulate_command(CLI::App &app, int &exit_code);

}  // namespace crane_demos
