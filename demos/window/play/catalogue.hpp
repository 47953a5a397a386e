#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "window/play/yard.hpp"

namespace crane_demos {

// Another crane on the site of a scene. Its own scene's obstacles are left out.
struct SecondCrane {
  std::string first_title;  // of the scene's own crane
  std::string title;
  std::string file;
  btVector3 origin;  // in the first crane's frame
};

struct Look {
  std::uint32_t rgb = 0;
  bool is_fixed = false;  // it cannot be dragged
};

// A scene file, and how the window presents it.
struct SceneChoice {
  std::string key;  // for the command line
  std::string title;
  std::string file;
  double speed = 1;  // of the clock at first; large cranes are slow to watch
  std::vector<YardJob> jobs;
  std::optional<SecondCrane> second{};
  std::map<std::string, Look> looks{};  // of obstacles, by name
};

[[nodiscard]] const std::vector<SceneChoice> &built_in_scenes();
// A built-in scene by its key, or else the file of that name.
[[nodiscard]] SceneChoice choose_scene(const std::string &key_or_file);

}  // namespace crane_demos
