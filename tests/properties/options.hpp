// The command line of a property test.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace crane_properties {

struct Options {
  uint64_t count = 1000;
  uint64_t seed = 1;
  uint64_t patience = 20000;
  uint64_t fixed_ropes = 15;  // per cent of the cranes
  std::vector<std::string_view> kinds;
  std::optional<uint64_t> only_case;
  std::string scene;
};

// Throws `usage` for an option that it does not know.
Options options_of(int argc, char **argv, const char *usage);

}  // namespace crane_properties
