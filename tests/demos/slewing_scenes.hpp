#pragma once

#include <numbers>
#include <string>

#include "files/scene_file.hpp"
#include "test_files.hpp"

namespace crane_demos {

inline constexpr double kOneDegree = std::numbers::pi / 180;

// "tower", "boom", or "parts" for a gantry with a leg. The files are never edited, so tests count
// on their values and lines.
inline std::string crane_text(const std::string &kind) {
  return contents_of(source_path("tests/data/stored/" + kind + "-format-1.json"));
}

inline Scene crane_scene(const std::string &kind) {
  return parse_scene(crane_text(kind), "s.json");
}

inline Scene edited_crane(const std::string &kind, const std::string &from, const std::string &to) {
  return parse_scene(replaced(crane_text(kind), from, to), "s.json");
}

}  // namespace crane_demos
