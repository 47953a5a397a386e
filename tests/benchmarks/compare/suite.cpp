#include "suite.hpp"

#include <filesystem>
#include <utility>

#include "files/json_field.hpp"
#include "files/scene_file.hpp"
#include "peers/rrt_connect.hpp"

namespace crane_compare {
namespace {

double best_known_cost(const std::string &name) {
  const std::string path = CRANE_SOURCE_DIR "/tests/data/best-known.json";
  const crane_demos::JsonNode document =
      crane_demos::parse_json(crane_demos::read_file(path, crane_demos::kMaxJsonBytes), path);
  const auto entry = crane_demos::JsonField(document, path).find(name);
  return entry ? entry->at("cost").number() : kUnknown;
}

}  // namespace

Suite::Suite(Options chosen) : options(std::move(chosen)) {
  for (const std::string &name : options.scenes) load(name);
  if (!options.against.empty()) other_build.emplace(options.against);
}

Problem &Suite::load(const std::string &name) {
  Problem &problem = problems_[name];
  if (!problem.name.empty()) return problem;
  const std::filesystem::path path(name);
  if (path.has_extension() || path.has_parent_path()) {
    problem.name = path.stem().string();
    problem.scene = crane_demos::read_scene(name);
  } else {
    problem.name = name;
    problem.scene = crane_demos::read_scene(CRANE_SOURCE_DIR "/demos/scenes/" + name + ".json");
    problem.best_known_cost = best_known_cost(name);
  }
  return problem;
}

const Problem &Suite::problem(const std::string &name) {
  Problem &problem = load(name);
  if (problem.rrt_connect.empty()) {
    // Both warm the caches, and the first refuses a scene that makes no sense.
    timed_plan(problem.scene, 0, kFirstPlan);
    run_rrt_connect(problem.scene);
    problem.rrt_connect =
        over_seeds(options.seeds, [&](int) { return run_rrt_connect(problem.scene); });
  }
  return problem;
}

}  // namespace crane_compare
