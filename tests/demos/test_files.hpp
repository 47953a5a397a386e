#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>

#include "files/file_error.hpp"

namespace crane_demos {

inline std::string source_path(const std::string &relative) {
  return std::string(CRANE_SOURCE_DIR) + "/" + relative;
}

inline std::string scene_path(const std::string &name) {
  return source_path("demos/scenes/" + name + ".json");
}

inline std::string contents_of(const std::string &path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

// Replaces each `from`, which must occur.
inline std::string replaced(std::string text, const std::string &from, const std::string &to) {
  std::size_t at = text.find(from);
  if (at == std::string::npos) throw std::logic_error("the text has no " + from);
  for (; at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

// The message of the FileError that `action` throws.
template <typename Action>
std::string refusal_of(Action action) {
  try {
    action();
  } catch (const FileError &error) {
    return error.what();
  }
  return "nothing was refused";
}

class ScratchFolder {
 public:
  ScratchFolder() : path_(testing::TempDir() + "crane-planner-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot create " + path_);
  }
  ScratchFolder(const ScratchFolder &) = delete;
  ScratchFolder &operator=(const ScratchFolder &) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string operator/(const std::string &name) const { return path_ + "/" + name; }

  std::string write(const std::string &name, const std::string &contents) const {
    std::ofstream(*this / name, std::ios::binary) << contents;
    return *this / name;
  }

  [[nodiscard]] std::ptrdiff_t file_count() const {
    return std::distance(std::filesystem::directory_iterator(path_), {});
  }

 private:
  std::string path_;
};

}  // namespace crane_demos
