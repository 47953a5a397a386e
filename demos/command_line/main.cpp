#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <exception>
#include <iostream>

#include "command_line/command_output.hpp"
#include "command_line/exit_code.hpp"
#include "command_line/plan_command.hpp"
#include "command_line/simulate_command.hpp"
#include "crane_planner.h"
#include "files/file_error.hpp"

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
      complain("a subcommand is needed\n\n" + app.help());
      return kExitInvalid;
    }
  } catch (const CLI::ParseError &error) {
    exit_code = app.exit(error) == 0 ? kExitOk : kExitInvalid;
  }
  if (!std::cout.flush()) throw FileError("cannot write to standard output");
  return exit_code;
}

}  // namespace
}  // namespace crane_demos

int main(int argc, char **argv) {
  // A write past the file-size limit or into a closed pipe should fail as on a full disk, with a
  // message and no temporary file left behind.
  for (const int signal : {SIGXFSZ, SIGPIPE}) static_cast<void>(std::signal(signal, SIG_IGN));
  try {
    return crane_demos::run(argc, argv);
  } catch (const std::bad_alloc &) {
    crane_demos::complain("out of memory");
  } catch (const std::exception &error) {
    crane_demos::complain(error.what());
  }
  return crane_demos::kExitInvalid;
}
