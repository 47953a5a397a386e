// Assimp passes over what it does not understand, such as an indented line of an OBJ file, and a
// wall would be lost unnoticed. So it is given only what these checks have passed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "files/input_file.hpp"

namespace crane_demos {

inline constexpr std::size_t kMaxMeshFileBytes = 1024 * kMebibyte;

struct CheckedMesh {
  std::string bytes;
  const char *format;  // of the bytes, as an extension; it need not be the file's
  std::map<std::string, std::filesystem::path> side_files{};  // by the name that the bytes give
};

// Each throws FileError with the path, the line if there is one, and the cause.
CheckedMesh checked_obj(const std::filesystem::path &path);
CheckedMesh checked_stl(const std::filesystem::path &path);
CheckedMesh checked_gltf(const std::filesystem::path &path);

// Little-endian, as in binary STL and glTF. Missing bytes count as 0.
inline uint32_t word_at(std::string_view bytes, std::size_t offset) {
  uint32_t word = 0;
  for (std::size_t i = 0; i < 4 && offset + i < bytes.size(); ++i) {
    word |= uint32_t{static_cast<unsigned char>(bytes[offset + i])} << (8 * i);
  }
  return word;
}

}  // namespace crane_demos
