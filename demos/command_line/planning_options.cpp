#include "command_line/planning_options.hpp"

#include <CLI/CLI.hpp>
#include <limits>
#include <string>

#include "command_line/option_values.hpp"
#include "files/scene_file.hpp"

namespace crane_demos {
namespace {

constexpr uint64_t kLargest = std::numeric_limits<uint64_t>::max();
constexpr uint64_t kMaxThreads = 64;

}  // namespace

Scene PlanningArguments::read(const std::string &scene_path) const {
  Scene scene = read_scene(scene_path);
  if (quickest) {
    scene.config.quickest = 1;
    scene.config.snap_weight = crane::make<crane_config>().snap_weight;
  }
  return scene;
}

void add_planning_options(CLI::App &command, PlanningArguments &options) {
  const auto add = [&](const char *name, auto &value, const char *help) {
    return command.add_option(name, value, help)->type_name("N")->group("Planning");
  };
  CLI::Option *time = add("--time-ms", options.time_ms, "Hard deadline for the first request")
                          ->check(positive_number());
  CLI::Option *iterations =
      add("--iterations", options.iterations, "Reproducible budget for every request")
          ->transform(whole_number(1, kLargest))
          ->excludes(time);
  command.add_flag("--first", options.first, "Return the first certified plan of every request")
      ->group("Planning")
      ->excludes(time)
      ->excludes(iterations);
  add("--replan-ms", options.replan_ms, "Hard deadline for each later request")
      ->check(positive_number());
  command
      .add_flag("--quickest", options.quickest,
                "Move as quickly as the limits allow, whatever the scene's snap_weight")
      ->group("Planning");
  add("--seed", options.seed, "Seed of the random search (default 1)")
      ->transform(whole_number(0, kLargest));
  add("--threads", options.threads, "Threads that search and refine (default 1)")
      ->transform(whole_number(1, kMaxThreads));
  command
      .add_option_function<std::string>(
          "--method",
          [&options](const std::string &name) {
            options.method = name == "tree" ? CRANE_METHOD_TREE : CRANE_METHOD_REFINED;
          },
          "refined (default), or tree for flat-informed RRT* alone")
      ->transform(CLI::IsMember({"refined", "tree"}, CLI::ignore_case).description(""))
      ->type_name("NAME")
      ->group("Planning");
}

}  // namespace crane_demos
