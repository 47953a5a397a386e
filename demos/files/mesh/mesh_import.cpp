#include "files/mesh/mesh_import.hpp"

#include <assimp/DefaultIOSystem.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <assimp/DefaultLogger.hpp>
#include <assimp/Importer.hpp>
#include <cmath>
#include <span>
#include <vector>

#include "files/file_error.hpp"
#include "files/mesh/child_process.hpp"

namespace crane_demos {
namespace {

// The child's answer begins with this. Without a cause, the vertices and triangles follow.
struct Outline {
  std::array<char, 200> cause{};
  std::size_t vertices = 0;
  std::size_t triangles = 0;
};

struct PlacedMesh {
  const aiMesh *mesh;
  aiMatrix4x4t<double> placement;
};

// Opens the side files that the checks have found, and no others.
class SideFiles : public Assimp::DefaultIOSystem {
 public:
  explicit SideFiles(const CheckedMesh &mesh) : mesh_(&mesh) {}

  Assimp::IOStream *Open(const char *name, const char *mode) override {
    const auto found = mesh_->side_files.find(name);
    if (found == mesh_->side_files.end()) return nullptr;
    return DefaultIOSystem::Open(found->second.c_str(), mode);
  }

 private:
  const CheckedMesh *mesh_;
};

// Only its log tells that Assimp has left out faces.
struct LostFaces : Assimp::LogStream {
  bool seen = false;

  void write(const char *message) override {
    for (const char *sign : {"were dropped", "Failed to triangulate"}) {
      seen = seen || std::string_view(message).find(sign) != std::string_view::npos;
    }
  }
};

// Only a child calls this, once. It ends without freeing the scene, which can take long.
const aiScene &load(const CheckedMesh &mesh) {
  static Assimp::Importer importer;
  static LostFaces lost_faces;
  Assimp::DefaultLogger::create(nullptr, Assimp::Logger::NORMAL, 0)
      ->attachStream(&lost_faces, Assimp::Logger::Warn | Assimp::Logger::Err);
  importer.SetIOHandler(new SideFiles(mesh));
  const aiScene *scene = importer.ReadFileFromMemory(
      mesh.bytes.data(), mesh.bytes.size(), aiProcess_ValidateDataStructure | aiProcess_Triangulate,
      mesh.format);
  if (scene == nullptr) {
    const std::string cause = importer.GetErrorString();
    if (cause.find("bad_alloc") != std::string::npos) throw std::bad_alloc();
    throw FileError(cause);
  }
  if (lost_faces.seen) {
    throw FileError("some faces lack their vertices or cross themselves; export it as triangles");
  }
  return *scene;
}

// Counts before anything is copied, as a few nodes can place a mesh any number of times.
std::vector<PlacedMesh> place_meshes(const aiScene &scene, Outline &outline) {
  std::vector<PlacedMesh> placed;
  std::vector<std::pair<const aiNode *, aiMatrix4x4t<double>>> open{{scene.mRootNode, {}}};
  for (std::size_t i = 0; i < open.size(); ++i) {
    const aiNode &node = *open[i].first;
    const auto placement = open[i].second * aiMatrix4x4t<double>(node.mTransformation);
    for (const aiNode *child : std::span(node.mChildren, node.mNumChildren)) {
      open.emplace_back(child, placement);
    }
    for (const unsigned index : std::span(node.mMeshes, node.mNumMeshes)) {
      placed.push_back({scene.mMeshes[index], placement});
      outline.vertices += placed.back().mesh->mNumVertices;
      outline.triangles += placed.back().mesh->mNumFaces;
    }
  }
  if (outline.triangles == 0) throw FileError("the model has no faces");
  if (outline.triangles > CRANE_MAX_TRIANGLES) {
    throw FileError(fmt::format("more than the limit of {} triangles", int{CRANE_MAX_TRIANGLES}));
  }
  if (outline.vertices > CRANE_MAX_MESH_VERTICES) {
    throw FileError(
        fmt::format("more than the limit of {} vertices", int{CRANE_MAX_MESH_VERTICES}));
  }
  return placed;
}

// The parent notices a failed write, as an answer that is too short.
template <typename Item>
void send(const Item &item, std::FILE *answer) {
  static_cast<void>(std::fwrite(&item, sizeof item, 1, answer));
}

void send_arrays(const std::vector<PlacedMesh> &placed, std::FILE *answer) {
  for (const auto &[mesh, placement] : placed) {
    for (const aiVector3D &vertex : std::span(mesh->mVertices, mesh->mNumVertices)) {
      const auto point = placement * aiVector3t<double>(vertex.x, vertex.y, vertex.z);
      send(std::array{point.x, point.y, point.z}, answer);
    }
  }
  uint32_t first = 0;
  for (const auto &[mesh, placement] : placed) {
    for (const aiFace &face : std::span(mesh->mFaces, mesh->mNumFaces)) {
      const auto corner = [&](unsigned i) {
        return first + face.mIndices[std::min(i, face.mNumIndices - 1)];
      };
      send(std::array{corner(0), corner(1), corner(2)}, answer);
    }
    first += mesh->mNumVertices;
  }
}

void answer_with(const CheckedMesh &mesh, std::FILE *answer) {
  Outline outline;
  std::vector<PlacedMesh> placed;
  const auto refuse = [&](std::string_view cause) {
    // It may quote the file.
    std::ranges::replace_copy_if(
        cause.substr(0, outline.cause.size() - 1), outline.cause.begin(),
        [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  };
  try {
    placed = place_meshes(load(mesh), outline);
  } catch (const std::bad_alloc &) {
    refuse("out of memory; the model is damaged, or too large for this machine");
  } catch (const std::exception &error) {
    refuse(error.what());
  }
  send(outline, answer);
  send_arrays(placed, answer);
}

// Generous, since a compressed glTF file holds a triangle in a few bytes.
ChildProcess::Allowance allowance_for(const CheckedMesh &mesh) {
  std::size_t bytes = mesh.bytes.size();
  for (const auto &[name, path] : mesh.side_files) bytes += std::filesystem::file_size(path);
  return {.bytes = 256 * kMebibyte + 256 * bytes, .cpu_seconds = 5 + 5 * bytes / kMebibyte};
}

}  // namespace

crane::ObstacleArrays import_mesh(const CheckedMesh &mesh) {
  ChildProcess child(allowance_for(mesh), [&](std::FILE *answer) { answer_with(mesh, answer); });
  const auto receive = [&](auto items) {
    if (child.receive(items)) return;
    throw FileError(
        "reading it failed or took too long; the model is damaged, or has a polygon with many "
        "thousands of corners");
  };
  Outline outline;
  receive(std::span(&outline, 1));
  if (outline.cause[0] != '\0') throw FileError(outline.cause.data());

  crane::ObstacleArrays arrays;
  arrays.vertices.resize(3 * outline.vertices);
  arrays.triangles.resize(3 * outline.triangles);
  receive(std::span(arrays.vertices));
  receive(std::span(arrays.triangles));
  if (!std::ranges::all_of(arrays.vertices, [](double number) { return std::isfinite(number); })) {
    throw FileError("a vertex is not a finite number");
  }
  return arrays;
}

}  // namespace crane_demos
