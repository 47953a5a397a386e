// Any bytes are a scene that can be planned, or are refused with the file's name.
#include "files/file_error.hpp"
#include "files/mesh/mesh_file.hpp"
#include "files/scene_file.hpp"
#include "fuzz_target.hpp"
#include "requests/scene_runner.hpp"

using namespace crane_demos;
using crane_fuzz::require;

// These two take the place of mesh_file.cpp, so that no made-up path is ever opened.
bool crane_demos::has_y_up(const std::filesystem::path &path) { return path.extension() == ".glb"; }

crane::ObstacleArrays crane_demos::read_mesh(const std::filesystem::path &path) {
  if (!path.has_extension()) throw FileError("it is absent");
  crane::ObstacleArrays triangle;
  triangle.vertices = {0, 0, 0, 1, 0, 0, 0, 1, 1};
  triangle.triangles = {0, 1, 2};
  return triangle;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size) {
  try {
    const Scene scene = parse_scene({data, data + size}, "fuzz.json");
    SceneRunner runner(scene, {.iterations = 2});
    for (int left = 3; left > 0 && !runner.done(); --left) {
      const Plan plan = runner.run_next();
      require(plan.status != "internal_error", plan.message);
      require(plan.ok() ? !plan.pieces.empty() : !plan.message.empty(), "a plan or a reason");
    }
  } catch (const FileError &error) {
    require(std::string_view(error.what()).starts_with("fuzz.json:"), error.what());
  }
  return 0;
}
