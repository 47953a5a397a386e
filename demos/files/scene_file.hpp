#pragma once

#include <cstddef>
#include <string>

#include "files/scene.hpp"

namespace crane_demos {

inline constexpr int kSceneFormat = 1;
inline constexpr std::size_t kMaxObstacles = 100'000;
inline constexpr std::size_t kMaxReplans = 100'000;

// Both throw FileError with the line and the cause. Whether the values make a working crane is
// for the library to judge: see SceneRunner.
Scene read_scene(const std::string &path);
Scene parse_scene(std::string bytes, const std::string &name);

}  // namespace crane_demos
