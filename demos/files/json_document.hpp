#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "files/input_file.hpp"

namespace crane_demos {

inline constexpr std::size_t kMaxJsonBytes = 64 * kMebibyte;
inline constexpr std::size_t kMaxJsonValues = 4'000'000;
inline constexpr std::size_t kMaxJsonDepth = 32;

// A JSON value that remembers its line. Objects keep their order and any repeated keys.
struct JsonNode {
  enum class Kind { kNull, kBoolean, kNumber, kText, kList, kObject };

  Kind kind = Kind::kNull;
  int line = 0;
  double number = 0;  // 0 or 1 for a boolean
  std::string text;
  std::string key;  // under which its parent holds it
  std::vector<JsonNode> children;
};

// Parses JSON in any Unicode encoding, with comments and trailing commas. Throws FileError with
// `name`, the line and the cause.
JsonNode parse_json(std::string bytes, const std::string &name);

}  // namespace crane_demos
