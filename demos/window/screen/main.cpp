#include <CLI/CLI.hpp>
#include <exception>
#include <iostream>

#include "command_line/exit_code.hpp"
#include "window/screen/window.hpp"

int main(int argc, char **argv) {
  crane_demos::WindowOptions options;
  CLI::App app("Cranes in Bullet to play with, flown by crane-planner.", "crane-demo");
  app.option_defaults()->always_capture_default();
  app.add_option("scene", options.scene,
                 "lab-1, lab-2, workshop, container-yard, building-site, or a scene file");
  app.add_option("--width", options.width, "Of the window, in pixels")
      ->check(CLI::Range(640, 8192));
  app.add_option("--height", options.height, "Likewise")->check(CLI::Range(480, 8192));
  app.add_option("--antialiasing", options.antialiasing,
                 "Samples for each pixel; 0 is faster without a GPU")
      ->check(CLI::Range(0, 16));
  app.add_flag("--paused", options.paused, "Begin with the clock stopped");
  app.add_flag("--report", options.report, "Print each frame's state as a line of JSON");

  try {
    app.parse(argc, argv);
    crane_demos::run_window(options);
    return crane_demos::kExitOk;
  } catch (const CLI::ParseError &error) {
    if (app.exit(error) == 0) return crane_demos::kExitOk;
  } catch (const std::exception &error) {
    std::cerr << "crane-demo: " << error.what() << '\n';
  }
  return crane_demos::kExitInvalid;
}
