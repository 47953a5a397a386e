// The command line of a property test.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace crane_properties {

// By CRANE_TYPE_*.
inline constexpr std::array<std::string_view, 3> kTypeNames = {"gantry", "tower", "boom"};

struct Options {
  uint64_t count = 1000;
  uint64_t seed = 1;
  uint64_t patience = 20000;
  uint64_t polish = 1000;
  std::optional<uint32_t> type;  // CRANE_TYPE_*; none: all alike
  // Per cent of the cases.
  uint64_t fixed_ropes = 15;
  uint64_t parts = 50;
  uint64_t yaws = 50;
  uint64_t levels = 30;
  std::vector<std::string_view> kinds;
  std::optional<uint64_t> only_case;
  std::string scene;
};

// For an option that it does not know, it throws `usage` and that of the options that all share.
Options options_of(int argc, char **argv, const char *usage);

}  // namespace crane_properties
