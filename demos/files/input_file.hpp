#pragma once

#include <cstddef>
#include <string>

namespace crane_demos {

inline constexpr std::size_t kMebibyte = std::size_t{1} << 20U;

// The whole of a file or pipe. Throws FileError, also as soon as it passes `max_bytes`.
std::string read_file(const std::string &path, std::size_t max_bytes);

// UTF-8 with LF line ends, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark.
// `name` stands for the text in messages.
std::string decode_text(std::string bytes, const std::string &name);

}  // namespace crane_demos
