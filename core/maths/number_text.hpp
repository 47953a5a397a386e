// Joins words and numbers into a message.
#pragma once

#include <array>
#include <charconv>
#include <string>
#include <type_traits>

namespace crane_core {

// Numbers go through to_chars, which ignores the host's locale.
template <class Part>
void append_text(std::string &text, const Part &part) {
  if constexpr (std::is_floating_point_v<Part>) {
    std::array<char, 32> digits{};
    char *first = digits.data();
    text.append(
        first,
        std::to_chars(first, first + digits.size(), part, std::chars_format::general, 9).ptr);
  } else if constexpr (std::is_integral_v<Part>) {
    text += std::to_string(part);
  } else {
    text += part;
  }
}

template <class... Parts>
std::string text_of(const Parts &...parts) {
  std::string text;
  (append_text(text, parts), ...);
  return text;
}

}  // namespace crane_core
