#include "files/mesh/mesh_file.hpp"

#include <fmt/format.h>

#include <string>

#include "files/file_error.hpp"
#include "files/mesh/checked_mesh.hpp"
#include "files/mesh/mesh_import.hpp"
#include "files/user_text.hpp"

namespace crane_demos {
namespace {

std::string extension_of(const std::filesystem::path &path) {
  return lower_case(path.extension().string());
}

CheckedMesh checked_mesh(const std::filesystem::path &path) {
  if (extension_of(path) == ".obj") return checked_obj(path);
  if (extension_of(path) == ".stl") return checked_stl(path);
  if (has_y_up(path)) return checked_gltf(path);
  throw FileError(fmt::format("{}: the name must end in .obj, .stl, .gltf or .glb", path.string()));
}

}  // namespace

bool has_y_up(const std::filesystem::path &path) {
  return extension_of(path) == ".gltf" || extension_of(path) == ".glb";
}

crane::ObstacleArrays read_mesh(const std::filesystem::path &path) {
  const CheckedMesh mesh = checked_mesh(path);
  try {
    return import_mesh(mesh);
  } catch (const FileError &error) {
    throw FileError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

}  // namespace crane_demos
