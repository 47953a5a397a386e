#include "command_line/command_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "files/output_file.hpp"

namespace crane_demos {

void complain(std::string_view message) { std::cerr << "crane-planner: " << message << '\n'; }

void deliver(const std::vector<CommandOutput> &outputs, std::string_view summary) {
  std::vector<OutputFile> files;
  for (const CommandOutput &output : outputs) {
    if (output.path.empty()) continue;
    if (output.is_possible) {
      files.push_back({output.path, output.contents()});
    } else {
      complain(fmt::format("{} is not written, as there is no plan", output.path));
    }
  }
  write_files(files);
  const bool is_taken = std::ranges::any_of(outputs, is_standard_output, &CommandOutput::path);
  (is_taken ? std::cerr : std::cout) << summary;
}

}  // namespace crane_demos
