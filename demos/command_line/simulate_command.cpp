#include "command_line/simulate_command.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "command_line/command_output.hpp"
#include "command_line/exit_code.hpp"
#include "command_line/option_values.hpp"
#include "command_line/planning_options.hpp"
#include "files/file_error.hpp"
#include "files/output_file.hpp"
#include "simulate/flight_table.hpp"
#include "simulate/simulation_figure.hpp"
#include "simulate/simulation_summary.hpp"

namespace crane_demos {
namespace {

constexpr double kGameRate = 60;  // Hz

struct SimulateArguments {
  std::string scene;
  std::string plan;
  std::string csv;
  std::string plot;
  std::optional<double> push_at;
  std::vector<double> push;
  std::optional<crane::bullet::Drive> drive;
  std::optional<double> rate;
  SimulationOptions simulation;  // but for those two
  PlanningArguments planning;
};

std::optional<Push> push_of(const SimulateArguments &arguments) {
  if (!arguments.push_at) return std::nullopt;
  if (*arguments.push_at < 0) {
    throw FileError(fmt::format("--push-at needs a time from 0 on, not {}", *arguments.push_at));
  }
  const std::vector<double> &speed = arguments.push;
  if (speed.size() != 2) {
    throw FileError("--push needs two speeds, such as 0.1,-0.05");
  }
  return Push{*arguments.push_at, {speed[0], speed[1], 0}};
}

SimulationOptions options_of(const SimulateArguments &arguments, const Scene &scene) {
  using crane::bullet::Drive;
  const bool has_masses = scene.config.type != CRANE_TYPE_BOOM;
  if (!has_masses && arguments.drive == Drive::kForce) {
    throw FileError(
        fmt::format("--drive force needs the drives' masses, but {} has a boom crane, whose slew "
                    "and luff have none; use --drive velocity",
                    scene.file));
  }
  SimulationOptions options = arguments.simulation;
  options.rig.drive = arguments.drive.value_or(has_masses ? Drive::kForce : Drive::kVelocity);
  options.rig.rate = arguments.rate.value_or(options.is_game ? kGameRate : options.rig.rate);
  if (options.is_driven() && arguments.drive == Drive::kForce) {
    throw FileError(
        "--drive force excludes --rig game, --feedback, --gusts, --lag and --rope-error, "
        "whose drives are speed-controlled");
  }
  if (options.is_driven() && options.rig.rate < 1) {
    throw FileError(
        fmt::format("--rate is {:g}, but the driver needs 1 at least", options.rig.rate));
  }
  return options;
}

int run_simulate(const SimulateArguments &arguments) {
  check_output_paths({arguments.scene, arguments.plan}, {arguments.csv, arguments.plot});
  const std::optional<Push> push = push_of(arguments);
  const Scene scene = arguments.planning.read(arguments.scene);
  const SimulationOptions options = options_of(arguments, scene);
  const Simulation simulation =
      arguments.plan.empty() ? simulate(scene, options, arguments.planning, push)
                             : simulate(scene, options, read_plans(arguments.plan), arguments.plan);

  int exit_code = kExitOk;
  for (const Stage &stage : simulation.stages) {
    if (stage.plan.ok()) continue;
    complain(stage.plan.message);
    // A push may leave the crane in a state that the planner refuses; the input is still valid.
    exit_code = std::max(exit_code, stage.push ? kExitNoPlan : exit_code_of(stage.plan));
  }

  if (simulation.driven && !simulation.driven->record.outcome.has_arrived) {
    const std::string &why = simulation.driven->record.message;
    complain("the driver did not arrive: " + (why.empty() ? "the load has not settled" : why));
    exit_code = std::max(exit_code, kExitNoPlan);
  }

  const bool has_flown = simulation.planned.has_value();
  std::string summary = summarize(scene, options, simulation);
  if (has_flown && !arguments.plot.empty()) {
    summary += fmt::format("  The plot is in {}\n", arguments.plot);
  }
  const auto steps = [&] {
    return flight_table(scene.config, simulation.planned.value().report).to_csv();
  };
  const auto figure = [&] { return chart::to_svg(simulation_figure(scene, options, simulation)); };
  deliver({{arguments.csv, has_flown, steps}, {arguments.plot, has_flown, figure}}, summary);
  return exit_code;
}

void add_rig_options(CLI::App &command, SimulateArguments &arguments) {
  SimulationOptions &options = arguments.simulation;
  using crane::bullet::Drive;
  command
      .add_option_function<std::string>(
          "--rig", [&options](const std::string &name) { options.is_game = name == "game"; },
          "ideal (default) is a float64 multibody; game is float32 rigid bodies and the plugin")
      ->transform(CLI::IsMember({"ideal", "game"}, CLI::ignore_case).description(""))
      ->type_name("NAME");
  command
      .add_option_function<std::string>(
          "--drive",
          [&arguments](const std::string &name) {
            arguments.drive = name == "force" ? Drive::kForce : Drive::kVelocity;
          },
          "force (default) applies the planned forces; velocity (a boom crane's default) runs "
          "three motors")
      ->transform(CLI::IsMember({"force", "velocity"}, CLI::ignore_case).description(""))
      ->type_name("NAME");
  command
      .add_option("--rate", arguments.rate, "Bullet's steps a second (default 240; 60 for a game)")
      ->type_name("HZ")
      ->check(positive_number());
  command
      .add_option("--payload-mass", options.payload_mass,
                  "Simulate a load of this mass, unknown to the planner")
      ->type_name("KG")
      ->check(positive_number());
}

void add_driver_options(CLI::App &command, SimulationOptions &options) {
  command.add_flag("--feedback", options.feedback, "Close the loop through the driver");
  command.add_option("--gusts", options.gusts, "Gusts along y, as a share of the load's weight")
      ->type_name("SHARE")
      ->check(number_between(0, 1));
  command.add_option("--lag", options.lag, "The drives' first-order lag, which the driver is told")
      ->type_name("SECONDS")
      ->check(number_between(0, 10));
  command
      .add_option("--rope-error", options.rope_error,
                  "The load hangs lower by this share of the longest rope")
      ->type_name("SHARE")
      ->check(number_between(-0.5, 0.5));
}

}  // namespace

void add_simulate_command(CLI::App &app, int &exit_code) {
  const auto arguments = std::make_shared<SimulateArguments>();
  CLI::App *command =
      app.add_subcommand("simulate", "Fly a scene's plans in Bullet, beside a trapezoid move");
  add_scene_argument(*command, arguments->scene);
  CLI::Option *plan =
      add_input_option(*command, "--plan", arguments->plan, "Fly these plans instead of planning");
  add_output_option(*command, "--csv", arguments->csv, "Write Bullet's state at every step as CSV");
  add_output_option(*command, "--plot", arguments->plot,
                    "Draw both moves, their sway and the error as SVG");
  add_rig_options(*command, *arguments);
  add_driver_options(*command, arguments->simulation);

  CLI::Option *push_at = command
                             ->add_option("--push-at", arguments->push_at,
                                          "Push the load then, and replan from Bullet's state")
                             ->type_name("SECONDS")
                             ->check(finite_number())
                             ->excludes(plan);
  CLI::Option *push =
      command->add_option("--push", arguments->push, "The speed that the push adds, in m/s")
          ->type_name("VX,VY")
          ->delimiter(',')
          ->check(finite_number())
          ->allow_extra_args(false)
          ->needs(push_at);
  push_at->needs(push);

  add_planning_options(*command, arguments->planning);
  for (CLI::Option *option : command->get_options()) {
    if (option->get_group() == "Planning") option->excludes(plan);
  }
  command->callback([arguments, &exit_code] { exit_code = run_simulate(*arguments); });
}

}  // namespace crane_demos
