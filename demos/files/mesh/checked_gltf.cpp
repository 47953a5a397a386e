#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "files/file_error.hpp"
#include "files/json_field.hpp"
#include "files/mesh/checked_mesh.hpp"
#include "files/user_text.hpp"

namespace crane_demos {
namespace {

// How the names begin of the extensions that Assimp reads or that leave the shape alone.
constexpr auto kHarmlessExtensions =
    std::to_array<std::string_view>({"KHR_draco_mesh_compression", "KHR_materials_", "KHR_texture_",
                                     "EXT_texture_", "KHR_lights_"});

std::vector<JsonField> list_in(const JsonField &object, std::string_view key) {
  const auto list = object.find(key);
  return list ? list->items(kMaxJsonValues) : std::vector<JsonField>();
}

void check_extensions(const JsonField &root) {
  const auto refuse = [](const JsonField &extension) {
    extension.fail(fmt::format("is {}, which cannot be read; export the model without it",
                               quote(extension.text())));
  };
  for (const JsonField &extension : list_in(root, "extensionsRequired")) {
    const auto names_it = [&](std::string_view start) {
      return extension.text().starts_with(start);
    };
    if (std::ranges::none_of(kHarmlessExtensions, names_it)) refuse(extension);
  }
  // A viewer may pass over this one, and show one copy of many.
  for (const JsonField &extension : list_in(root, "extensionsUsed")) {
    if (extension.text() == "EXT_mesh_gpu_instancing") refuse(extension);
  }
}

// Assimp takes the bytes of any other type for floats.
void check_positions(const JsonField &root) {
  constexpr double kFloat = 5126;
  const std::vector<JsonField> accessors = list_in(root, "accessors");
  for (const JsonField &mesh : list_in(root, "meshes")) {
    for (const JsonField &primitive : list_in(mesh, "primitives")) {
      const JsonField position = primitive.at("attributes").at("POSITION");
      const double index = position.number();
      if (index < 0 || index >= static_cast<double>(accessors.size())) {
        position.fail("names no accessor");
      }
      const JsonField &accessor = accessors[static_cast<std::size_t>(index)];
      if (accessor.at("componentType").number() != kFloat || accessor.at("type").text() != "VEC3") {
        accessor.fail("holds positions, so it must be a VEC3 of floats");
      }
    }
  }
}

// A URI has %20 for a space.
std::string unescaped(std::string_view uri) {
  std::string name;
  for (std::size_t at = 0; at < uri.size(); ++at) {
    const std::string_view digits = uri.substr(at + 1, 2);
    const char *end = digits.data() + digits.size();
    unsigned char code = 0;
    const bool is_escape = uri[at] == '%' && digits.size() == 2 &&
                           std::from_chars(digits.data(), end, code, 16).ptr == end;
    name += is_escape ? static_cast<char>(code) : uri[at];
    if (is_escape) at += 2;
  }
  return name;
}

void find_buffers(const JsonField &root, const std::filesystem::path &folder, CheckedMesh &mesh) {
  std::uintmax_t bytes = mesh.bytes.size();
  for (const JsonField &buffer : list_in(root, "buffers")) {
    const auto uri = buffer.find("uri");
    if (!uri || uri->text().starts_with("data:")) continue;
    const std::filesystem::path file = folder / unescaped(uri->text());
    std::error_code error;
    bytes += std::filesystem::file_size(file, error);
    if (error) uri->fail(fmt::format("{} cannot be read: {}", quote(uri->text()), error.message()));
    if (bytes > kMaxMeshFileBytes) {
      uri->fail(
          fmt::format("takes the model past the limit of {} MiB", kMaxMeshFileBytes / kMebibyte));
    }
    mesh.side_files[uri->text()] = file;
  }
}

std::string json_chunk_of(std::string_view glb, const std::string &name) {
  constexpr std::size_t kLengthOffset = 8;
  constexpr std::size_t kChunkLengthOffset = 12;
  constexpr std::size_t kChunkOffset = 20;
  const std::size_t length = word_at(glb, kChunkLengthOffset);
  if (std::max<std::size_t>(word_at(glb, kLengthOffset), kChunkOffset + length) > glb.size()) {
    throw FileError(fmt::format("{}: the file is shorter than it declares; it is cut off", name));
  }
  return std::string(glb.substr(kChunkOffset, length));
}

}  // namespace

CheckedMesh checked_gltf(const std::filesystem::path &path) {
  const std::string name = path.string();
  CheckedMesh mesh{read_file(name, kMaxMeshFileBytes), "glb"};
  const bool is_binary = mesh.bytes.starts_with("glTF");
  if (!is_binary) mesh = {decode_text(std::move(mesh.bytes), name), "gltf"};
  const JsonNode document =
      parse_json(is_binary ? json_chunk_of(mesh.bytes, name) : mesh.bytes, name);
  const JsonField root(document, name);
  const JsonField version = root.at("asset").at("version");
  if (!version.text().starts_with("2.")) version.fail("must be 2.0; export the model as glTF 2");
  check_extensions(root);
  check_positions(root);
  find_buffers(root, path.parent_path(), mesh);
  return mesh;
}

}  // namespace crane_demos
