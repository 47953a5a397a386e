// Writes the parts of a scene file that describe the crane and its obstacles.
#pragma once

#include <fmt/format.h>

#include <span>
#include <string>
#include <vector>

#include "crane_planner.h"

namespace crane_properties {

using Members = std::vector<std::string>;

template <typename Value>
std::string member(const char *key, const Value &value) {
  return fmt::format("\"{}\": {}", key, value);
}

std::string list(std::span<const double> numbers);
std::string object(const Members &members);
// A list with one item on each line.
std::string lines(const Members &items);
std::string document(const Members &members);

// Convex shapes and meshes.
std::string obstacles_text(const std::vector<crane_obstacle> &obstacles);
// All that a scene needs but its start and target.
Members site_members(const crane_config &crane, const std::vector<crane_obstacle> &obstacles);

}  // namespace crane_properties
