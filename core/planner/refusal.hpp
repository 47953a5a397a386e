// Input that cannot be served, with a message for the user.
#pragma once

#include <array>
#include <charconv>
#include <stdexcept>
#include <string>
#include <type_traits>

#include "maths/vector.hpp"

namespace crane_core {

enum class Cause {
  kArgument,
  kStart,
  kTarget,
  kUnknownObstacle,
  kOutOfOrder,
  kSmallBuffer,
  kBadData
};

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

class Refusal : public std::runtime_error {
 public:
  template <class... Parts>
  explicit Refusal(Cause cause, const Parts &...parts)
      : std::runtime_error(text_of(parts...)), cause_(cause) {}

  Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

}  // namespace crane_core
