// Words and numbers as users type them. No locale has a say.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace crane_demos {

inline constexpr std::size_t kMaxQuotedBytes = 60;

// Fit for a message: quoted, shortened and free of control characters.
std::string quote(std::string_view text);

// ASCII letters only.
std::string lower_case(std::string_view text);

// A finite number with a decimal point, and nothing else but spaces around it.
std::optional<double> parse_number(std::string_view text);

}  // namespace crane_demos
