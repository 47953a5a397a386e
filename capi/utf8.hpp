#pragma once

#include <cstddef>
#include <string_view>

namespace crane_abi {

// How many bytes at the front of `text` are whole, well-formed UTF-8 characters (RFC 3629).
size_t utf8_prefix_size(std::string_view text) noexcept;

}  // namespace crane_abi
