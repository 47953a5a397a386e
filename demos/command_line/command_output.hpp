#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace crane_demos {

// A line on standard error, behind the program's name.
void complain(std::string_view message);

struct CommandOutput {
  std::string path;  // empty if not asked for
  bool is_possible;  // false for want of a plan: an older file is then left as it is
  std::function<std::string()> contents;
};

// Writes the files, then prints the summary where it does not mix with them. Throws FileError.
void deliver(const std::vector<CommandOutput> &outputs, std::string_view summary);

}  // namespace crane_demos
