#include "files/input_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string_view>
#include <system_error>

#include "files/file_error.hpp"

namespace crane_demos {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

// Null for UTF-8. Without a mark, the zero bytes of the first character tell, as it is ASCII.
const char *wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  return nullptr;
}

[[noreturn]] void refuse_encoding(std::string_view read_so_far, const std::string &name) {
  throw FileError(fmt::format("{}:{}: this is not Unicode text; save the file as UTF-8", name,
                              std::ranges::count(read_so_far, '\n') + 1));
}

std::string to_utf8(std::string bytes, const char *encoding, const std::string &name) {
  std::string text(2 * bytes.size(), '\0');
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw FileError(fmt::format("{}: cannot decode {}; save the file as UTF-8", name, encoding));
  }
  char *in = bytes.data();
  char *out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left > 0) refuse_encoding(text, name);
  return text;
}

void use_line_feeds(std::string &text) {
  auto kept = text.begin();
  char previous = '\0';
  for (const char letter : text) {
    if (letter != '\n' || previous != '\r') *kept++ = letter == '\r' ? '\n' : letter;
    previous = letter;
  }
  text.erase(kept, text.end());
}

}  // namespace

std::string read_file(const std::string &path, std::size_t max_bytes) {
  const auto check_size = [&](std::uintmax_t size) {
    if (size <= max_bytes) return;
    throw FileError(fmt::format("{}: the file is larger than the limit of {} MiB", path,
                                max_bytes / kMebibyte));
  };
  std::string bytes;
  std::error_code has_no_size;
  if (const auto size = std::filesystem::file_size(path, has_no_size); !has_no_size) {
    check_size(size);
    bytes.reserve(size);
  }
  std::ifstream file(path, std::ios::binary);
  std::array<char, 65536> block{};
  while (file) {
    file.read(block.data(), block.size());
    check_size(bytes.size() + static_cast<std::size_t>(file.gcount()));
    bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (!file.eof()) {
    throw FileError(
        fmt::format("cannot read {}: {}", path, std::generic_category().message(errno)));
  }
  return bytes;
}

std::string decode_text(std::string bytes, const std::string &name) {
  if (const char *encoding = wide_encoding(bytes)) {
    bytes = to_utf8(std::move(bytes), encoding, name);
  }
  std::string_view text = bytes;
  while (text.starts_with(kUtf8Mark)) text.remove_prefix(kUtf8Mark.size());
  // The JSON parser would take a zero byte for the end, and drop the rest unseen.
  if (const auto zero = text.find('\0'); zero != std::string_view::npos) {
    refuse_encoding(text.substr(0, zero), name);
  }
  bytes.erase(0, bytes.size() - text.size());
  use_line_feeds(bytes);
  return bytes;
}

}  // namespace crane_demos
