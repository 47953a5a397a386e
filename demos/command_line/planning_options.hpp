#pragma once

#include <CLI/App.hpp>
#include <string>

#include "requests/scene_runner.hpp"

namespace crane_demos {

struct PlanningArguments : PlanningOptions {
  bool quickest = false;

  // Reads a scene file, and applies the options that override it.
  [[nodiscard]] Scene read(const std::string &scene_path) const;
};

// Adds the group "Planning". `options` must outlive the parsing.
void add_planning_options(CLI::App &command, PlanningArguments &options);

}  // namespace crane_demos
