#include "command_line/plan_command.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "command_line/command_output.hpp"
#include "command_line/exit_code.hpp"
#include "command_line/option_values.hpp"
#include "command_line/plan_summary.hpp"
#include "command_line/planning_options.hpp"
#include "files/file_error.hpp"
#include "files/output_file.hpp"
#include "files/sample_table.hpp"
#include "files/scene_file.hpp"
#include "plots/plan_figure.hpp"

namespace crane_demos {
namespace {

struct PlanArguments {
  std::string scene;
  std::string out;
  std::string csv;
  std::string plot;
  std::string save_tree;
  std::string load_tree;
  double csv_rate = 100;
  std::size_t request = 0;
  PlanningArguments planning;
};

struct Run {
  std::vector<Plan> plans;
  std::vector<crane_piece> drawn_tree;
  std::vector<char> saved_tree;
};

Run run_requests(const Scene &scene, const PlanArguments &arguments) {
  SceneRunner runner(scene, arguments.planning);
  if (!arguments.load_tree.empty()) runner.load_tree(arguments.load_tree);
  Run run;
  while (!runner.done()) {
    const bool is_drawn = run.plans.size() == arguments.request && !arguments.plot.empty();
    const Plan &plan = run.plans.emplace_back(runner.run_next());
    if (!plan.ok()) complain(plan.message);
    if (is_drawn) run.drawn_tree = runner.planner().tree_edges();
  }
  // Without any plan there may be no tree, and an older file is worth more.
  if (!arguments.save_tree.empty() && std::ranges::any_of(run.plans, &Plan::ok)) {
    run.saved_tree = runner.planner().save_tree();
  }
  return run;
}

std::vector<CommandOutput> outputs_of(const Scene &scene, const Run &run,
                                      const PlanArguments &arguments) {
  const Plan &shown = run.plans[arguments.request];
  const auto samples = [&] {
    const crane::Trajectory trajectory(scene.config, shown.pieces);
    return sample_table(scene.config, trajectory,
                        times_at_rate(trajectory.duration(), arguments.csv_rate), shown.start_slew)
        .to_csv();
  };
  const auto figure = [&] {
    return chart::to_svg(plan_figure(scene, arguments.request, shown, run.drawn_tree));
  };
  const auto tree = [&] { return std::string(run.saved_tree.begin(), run.saved_tree.end()); };
  return {{arguments.out, true, [&] { return format_plans(run.plans); }},
          {arguments.csv, shown.ok(), samples},
          {arguments.plot, true, figure},
          {arguments.save_tree, !run.saved_tree.empty(), tree}};
}

int run_plan(const PlanArguments &arguments) {
  check_output_paths({arguments.scene, arguments.load_tree},
                     {arguments.out, arguments.csv, arguments.plot, arguments.save_tree});
  const Scene scene = arguments.planning.read(arguments.scene);
  if (arguments.request >= scene.request_count()) {
    throw FileError(fmt::format("--request is {}, but the last request of {} is {}",
                                arguments.request, scene.file, scene.request_count() - 1));
  }

  const Run run = run_requests(scene, arguments);
  deliver(outputs_of(scene, run, arguments), summarize(scene, run.plans));
  return exit_code_of(*std::ranges::max_element(run.plans, {}, exit_code_of));
}

}  // namespace

void add_plan_command(CLI::App &app, int &exit_code) {
  const auto arguments = std::make_shared<PlanArguments>();
  CLI::App *command = app.add_subcommand("plan", "Plan every request of a scene");
  add_scene_argument(*command, arguments->scene);
  add_output_option(*command, "--out", arguments->out, "Write the plans as JSON");
  CLI::Option *csv =
      add_output_option(*command, "--csv", arguments->csv, "Write samples of a plan as CSV");
  command->add_option("--csv-rate", arguments->csv_rate, "Samples a second (default 100)")
      ->type_name("HZ")
      ->check(positive_number())
      ->needs(csv);
  add_output_option(*command, "--plot", arguments->plot,
                    "Draw a plan, the tree and the limits as SVG");
  command
      ->add_option("--request", arguments->request,
                   "Whose plan --csv and --plot show (default 0, the first)")
      ->type_name("N")
      ->transform(whole_number(0, kMaxReplans));
  add_output_option(*command, "--save-tree", arguments->save_tree,
                    "Write the search tree after the last request");
  add_input_option(*command, "--load-tree", arguments->load_tree, "Begin with a saved tree");
  add_planning_options(*command, arguments->planning);
  command->callback([arguments, &exit_code] { exit_code = run_plan(*arguments); });
}

}  // namespace crane_demos
