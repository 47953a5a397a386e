#pragma once

#include <string>

namespace crane_demos {

struct WindowOptions {
  std::string scene = "lab-1";  // a built-in one, or a file
  int width = 1360;
  int height = 820;
  int antialiasing = 4;  // samples for each pixel
  bool paused = false;
  bool report = false;
};

// Returns when the user closes the window. Throws FileError for a bad scene, and
// std::runtime_error if there is no display or no OpenGL 3.3.
void run_window(const WindowOptions &options);

}  // namespace crane_demos
