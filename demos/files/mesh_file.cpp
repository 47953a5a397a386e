#include "files/mesh_file.hpp"

#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/format.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <cctype>
#include <fstream>
#include <span>
#include <string>

#include "files/file_error.hpp"

namespace crane_demos {
namespace {

std::string lower_case(std::string text) {
  for (char &letter : text)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

std::string extension_of(const std::filesystem::path &path) {
  return lower_case(path.extension().string());
}

// Assimp reads a text STL that breaks off as far as it goes, which would lose walls unnoticed.
bool is_cut_off_stl(const std::filesystem::path &path, std::uintmax_t size) {
  std::string tail(std::min<std::uintmax_t>(size, 512), '\0');
  std::ifstream file(path, std::ios::binary);
  file.seekg(-static_cast<std::streamoff>(tail.size()), std::ios::end);
  file.read(tail.data(), static_cast<std::streamsize>(tail.size()));
  tail = lower_case(tail);
  return tail.find("vertex") != std::string::npos && tail.find("endsolid") == std::string::npos;
}

void check_file(const std::filesystem::path &path) {
  const std::string extension = extension_of(path);
  if (extension != ".obj" && extension != ".stl" && !has_y_up(path)) {
    throw FileError("its name must end in .obj, .stl, .gltf or .glb");
  }
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) throw FileError(error.message());
  if (size > kMaxMeshFileBytes) {
    throw FileError(fmt::format("it is larger than {} MiB", kMaxMeshFileBytes / kMebibyte));
  }
  if (extension == ".stl" && is_cut_off_stl(path, size)) throw FileError("it ends before endsolid");
}

const aiScene *load(Assimp::Importer &importer, const std::filesystem::path &path) {
  constexpr unsigned kSteps =
      aiProcess_ValidateDataStructure | aiProcess_Triangulate | aiProcess_PreTransformVertices;
  if (extension_of(path) != ".obj") return importer.ReadFile(path.string(), kSteps);
  // Assimp would skip a first line behind a byte-order mark, and so renumber all vertices.
  const std::string text = decode_text(read_file(path.string(), kMaxMeshFileBytes), "its text");
  if (text.empty()) throw FileError("it is empty");
  return importer.ReadFileFromMemory(text.data(), text.size(), kSteps, "obj");
}

void append(const aiMesh &mesh, crane::ObstacleArrays &arrays) {
  const auto first = static_cast<uint32_t>(arrays.vertices.size() / 3);
  for (const aiVector3D &vertex : std::span(mesh.mVertices, mesh.mNumVertices)) {
    arrays.add_vertex({vertex.x, vertex.y, vertex.z});
  }
  for (const aiFace &face : std::span(mesh.mFaces, mesh.mNumFaces)) {
    for (unsigned corner = 0; corner < 3 && face.mNumIndices > 0; ++corner) {
      arrays.triangles.push_back(first + face.mIndices[std::min(corner, face.mNumIndices - 1)]);
    }
  }
}

}  // namespace

bool has_y_up(const std::filesystem::path &path) {
  return extension_of(path) == ".gltf" || extension_of(path) == ".glb";
}

crane::ObstacleArrays read_mesh(const std::filesystem::path &path) {
  check_file(path);
  Assimp::Importer importer;
  const aiScene *scene = load(importer, path);
  if (scene == nullptr) {
    // The message may quote the file.
    std::string cause = std::string(importer.GetErrorString()).substr(0, 200);
    std::ranges::replace_if(
        cause, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
    throw FileError(cause);
  }
  crane::ObstacleArrays arrays;
  for (const aiMesh *mesh : std::span(scene->mMeshes, scene->mNumMeshes)) append(*mesh, arrays);
  if (arrays.triangles.empty()) throw FileError("it has no faces");
  return arrays;
}

}  // namespace crane_demos
