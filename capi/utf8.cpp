#include "utf8.hpp"

#include <array>
#include <bit>
#include <cstdint>

namespace crane_abi {
namespace {

// Of the first character; 0 if it is malformed or cut off.
size_t character_size(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  const auto size = static_cast<size_t>(std::countl_one(lead));
  if (size == 0) return 1;
  if (size == 1 || size > 4 || size > text.size()) return 0;
  uint32_t code = lead & (0x7FU >> size);
  for (const char next : text.substr(1, size - 1)) {
    const auto byte = static_cast<uint8_t>(next);
    if (std::countl_one(byte) != 1) return 0;
    code = (code << 6U) | (byte & 0x3FU);
  }
  // Below these, fewer bytes would have done.
  constexpr std::array<uint32_t, 3> kLeastCodes = {0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code >= kLeastCodes[size - 2] && code <= 0x10FFFF && !is_surrogate ? size : 0;
}

}  // namespace

size_t utf8_prefix_size(std::string_view text) noexcept {
  size_t valid = 0;
  while (valid < text.size()) {
    const size_t size = character_size(text.substr(valid));
    if (size == 0) break;
    valid += size;
  }
  return valid;
}

}  // namespace crane_abi
