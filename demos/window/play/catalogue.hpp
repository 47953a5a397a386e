#pragma once

#include <string>
#include <vector>

#include "window/play/yard.hpp"

namespace crane_demos {

// A scene file, and how the window presents it.
struct SceneChoice {
  std::string key;  // for the command line
  std::string title;
  std::string file;
  double speed = 1;  // of the clock at first; large cranes are slow to watch
  std::vector<YardJob> jobs;
};

[[nodiscard]] const std::vector<SceneChoice> &built_in_scenes();
// A built-in scene by its key, or else the file of that name.
[[nodiscard]] SceneChoice choose_scene(const std::string &key_or_file);

}  // namespace crane_demos
