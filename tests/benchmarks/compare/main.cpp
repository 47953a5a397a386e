#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <cstdio>
#include <fstream>
#include <thread>

#include "files/output_file.hpp"
#include "peers/rrt_connect.hpp"
#include "sections/sections.hpp"
#include "worlds/catalogue.hpp"
#include "worlds/world_files.hpp"

namespace crane_compare {
namespace {

struct Section {
  const char *name;
  void (*run)(Suite &);
};

constexpr std::array<Section, 22> kSections{{{"peers", compare_with_peers},
                                             {"convergence", measure_convergence},
                                             {"against", compare_with_other_build},
                                             {"deadline", measure_deadlines},
                                             {"sampling", measure_sampling},
                                             {"threads", measure_threads},
                                             {"paper", compare_with_paper},
                                             {"replanning", measure_replanning},
                                             {"stop", measure_stops},
                                             {"chain", measure_chain},
                                             {"loops", measure_loops},
                                             {"driver", measure_driving},
                                             {"cranes", measure_cranes},
                                             {"clutter", measure_clutter},
                                             {"scaling", measure_scaling},
                                             {"voxels", measure_voxels},
                                             {"routes", measure_routes},
                                             {"routes-again", measure_later_requests},
                                             {"routes-converged", measure_converged_routes},
                                             {"routes-size", measure_route_sizes},
                                             {"routes-cut-off", measure_cut_off_worlds},
                                             {"routes-threads", measure_route_threads}}};

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "unknown processor";
}

void run_sections(const Options &options, const std::vector<std::string> &sections) {
  const auto chosen = [&](const char *name) {
    return std::find(sections.begin(), sections.end(), name) != sections.end();
  };
  if (!options.plot.empty() && !chosen("convergence")) {
    throw std::invalid_argument("--plot needs the section convergence");
  }
  if (!options.against.empty() && !chosen("against")) {
    throw std::invalid_argument("--against needs the section against");
  }
  if (options.against.empty() && chosen("against") && sections.size() < kSections.size()) {
    throw std::invalid_argument("the section against needs --against LIBRARY");
  }
  crane_demos::check_output_paths(options.scenes, {options.plot});
  Suite suite(options);
  fmt::print(
      "# crane-planner {}.{}.{} beside OMPL {}\n\n{}, {} hardware threads, {} build, {} seeds.\n"
      "U is the median time of OMPL's RRTConnect and simplifier on the scene, in this run.\n\n",
      CRANE_VERSION_MAJOR, CRANE_VERSION_MINOR, CRANE_VERSION_PATCH, set_up_ompl(),
      processor_name(), std::thread::hardware_concurrency(), CRANE_BUILD_TYPE, options.seeds);
  for (const Section &section : kSections) {
    if (chosen(section.name)) section.run(suite);
  }
  fmt::print("{}\n", suite.report.tally());
}

int run(int argc, char **argv) {
  Options options;
  std::vector<std::string> sections;
  sections.reserve(kSections.size());
  for (const Section &section : kSections) sections.emplace_back(section.name);

  CLI::App app(
      "Measures crane-planner against its targets and beside its peers, as Markdown tables.");
  app.add_option("sections", sections, "What to measure; all by default")
      ->check(CLI::IsMember(sections));
  const CLI::Option *scenes =
      app.add_option("--scenes", options.scenes, "Names in demos/scenes, or scene files")
          ->delimiter(',')
          ->allow_extra_args(false)
          ->capture_default_str();
  const CLI::Option *seeds =
      app.add_option("--seeds", options.seeds, "Runs for each figure; fewer for the long ones")
          ->check(CLI::Range(1, 1'000'000))
          ->capture_default_str();
  const CLI::Option *chain =
      app.add_option("--chain", options.chained_replans, "Replans in the chain")
          ->check(CLI::Range(10, 100'000'000))
          ->capture_default_str();
  const CLI::Option *sst = app.add_option("--sst-seconds", options.sst_seconds, "For each SST run")
                               ->check(CLI::Range(0.001, 3600.0))
                               ->capture_default_str();
  app.add_option("--plot", options.plot, "Write the convergence plot to this SVG file");
  app.add_option("--worlds", options.worlds, "For the sections on routes")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember(world_names()));
  const CLI::Option *long_search =
      app.add_option("--route-seconds", options.route_seconds, "For each long search of a route")
          ->check(CLI::Range(0.001, 3600.0))
          ->capture_default_str();
  std::string folder;
  app.add_option("--write-worlds", folder, "Only write the worlds to this folder, as scene files");
  app.add_option("--against", options.against, "Another build of the shared library, to time too");
  bool quick = false;
  app.add_flag("--quick", quick, "A few seconds' check that everything runs");
  CLI11_PARSE(app, argc, argv);

  if (quick) {
    if (scenes->empty()) options.scenes = {"lab-1", "workshop"};
    if (seeds->empty()) options.seeds = 3;
    if (chain->empty()) options.chained_replans = 200;
    options.hall_seconds = 0.05;
    options.scaling_steps = 2;
    if (sst->empty()) options.sst_seconds = 0.02;
    if (options.worlds.empty()) options.worlds = {"clutter-100", "cut-by-wall"};
    if (long_search->empty()) options.route_seconds = 0.1;
  }
  if (!folder.empty()) {
    write_worlds(options.worlds.empty() ? world_names() : options.worlds, options.route_seeds(),
                 folder);
    return 0;
  }
  run_sections(options, sections);
  return 0;
}

}  // namespace
}  // namespace crane_compare

int main(int argc, char **argv) {
  try {
    return crane_compare::run(argc, argv);
  } catch (const std::exception &error) {
    fmt::print(stderr, "crane-compare: {}\n", error.what());
    return 2;
  }
}
