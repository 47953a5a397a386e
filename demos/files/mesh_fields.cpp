#include "files/mesh_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "files/file_error.hpp"
#include "files/mesh/mesh_file.hpp"
#include "files/user_text.hpp"

namespace crane_demos {
namespace {

std::string path_in(const JsonField &file) {
  std::string name = file.text();
  if (std::ranges::any_of(name, [](unsigned char letter) { return letter < ' '; })) {
    file.fail(fmt::format("is {}, with a control character; write / between folders", quote(name)));
  }
  // Scenes travel between systems, and a backslash in a file's name is far rarer than that.
  std::ranges::replace(name, '\\', '/');
  return name;
}

// A file repeats a vertex for each face that has it.
crane::ObstacleArrays hull_of(const JsonField &file, const crane::ObstacleArrays &mesh) {
  std::set<crane::ObstacleArrays::Vertex> distinct;
  for (std::size_t i = 0; i < mesh.vertices.size(); i += 3) {
    distinct.insert({mesh.vertices[i], mesh.vertices[i + 1], mesh.vertices[i + 2]});
    if (distinct.size() > CRANE_MAX_HULL_VERTICES) {
      file.fail(fmt::format(R"(passes the limit of {} vertices for a hull; use the type "mesh")",
                            int{CRANE_MAX_HULL_VERTICES}));
    }
  }
  crane::ObstacleArrays hull;
  for (const auto &vertex : distinct) hull.add_vertex(vertex);
  return hull;
}

}  // namespace

MeshFields::Arrays MeshFields::read(const JsonField &field, const crane_obstacle &obstacle) {
  const JsonField file = field.at("file");
  const std::filesystem::path path = folder_ / path_in(file);
  const double scale = field.number_or("scale", 1);
  if (scale <= 0) field.at("scale").fail("must be above 0");
  const auto up = field.find("up");
  const bool y_up = up ? up->one_of({"y", "z"}) == "y" : has_y_up(path);

  Arrays &known = known_[{path, scale, y_up, obstacle.shape}];
  if (known) return known;
  crane::ObstacleArrays mesh;
  try {
    mesh = read_mesh(path);
  } catch (const FileError &error) {
    file.fail(fmt::format("is refused: {}", error.what()));
  }
  count(file, mesh);
  if (obstacle.shape == CRANE_SHAPE_HULL) mesh = hull_of(file, mesh);
  for (double &number : mesh.vertices) number *= scale;
  for (std::size_t i = 0; y_up && i < mesh.vertices.size(); i += 3) {
    mesh.vertices[i + 2] = std::exchange(mesh.vertices[i + 1], -mesh.vertices[i + 2]);
  }
  known = std::make_shared<crane::ObstacleArrays>(std::move(mesh));
  return known;
}

void MeshFields::count(const JsonField &file, const crane::ObstacleArrays &mesh) {
  const auto add = [&](std::size_t &total, std::size_t more, std::size_t most, const char *what) {
    total += more;
    if (total <= most) return;
    file.fail(fmt::format("passes the limit of {} {} in a scene's files", most, what));
  };
  add(vertices_, mesh.vertices.size() / 3, CRANE_MAX_MESH_VERTICES, "vertices");
  add(triangles_, mesh.triangles.size() / 3, CRANE_MAX_TRIANGLES, "triangles");
}

}  // namespace crane_demos
