#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstdio>
#include <exception>
#include <iostream>

#include "command_line/exit_code.hpp"
#include "command_line/plan_command.hpp"
#include "crane_planner.h"
#include "files/file_error.hpp"
#include "simulate/simulate_command.hpp"

namespace crane_demos {
namespace {

std::string version_text() {
  const uint32_t version = crane_version();
  return fmt::format("crane-planner {}.{}.{}", version / 1'000'000, version / 1000 % 1000,
                     version % 1000);
}

int run(int argc, char **argv) {
  CLI::App app("Plans fast, sway-free moves of a gantry crane's hanging load past obstacles.",
               "crane-planner");
  app.set_version_flag("--version", version_text(), "Print the version and exit");
  app.require_subcommand(0, 1);
  app.footer("Exit status: 0 every request has a plan, 1 no plan was found, 2 invalid input.");

  // A subcommand runs during parsing. It sets the exit code, or throws a message for the user.
  int exit_code = kExitOk;
  add_plan_command(app, exit_code);
  add_simulate_command(app, exit_code);

  try {
    app.parse(argc, argv);
    if (app.get_subcommands().empty()) {
      std::cerr << "crane-planner: a subcommand is needed\n\n" << app.help();
      return kExitInvalid;
    }
  } catch (const CLI::ParseError &error) {
    exit_code = app.exit(error) == 0 ? kExitOk : kExitInvalid;
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw FileError("cannot write to standard output");
  }
  return exit_code;
}

}  // namespace
}  // namespace crane_demos

int main(int argc, char **argv) {
  // A write past the file-size limit should fail with a message, as on a full disk.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  try {
    return crane_demos::run(argc, argv);
  } catch (const std::bad_alloc &) {
    std::cerr << "crane-planner: out of memory\n";
  } catch (const std::exception &error) {
    std::cerr << "crane-planner: " << error.what() << '\n';
  }
  return crane_demos::kExitInvalid;
}
