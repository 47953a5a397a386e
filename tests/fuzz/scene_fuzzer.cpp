// Any bytes are a scene that can be planned, or are refused with the file's name.
#include "files/file_error.hpp"
#include "files/scene_file.hpp"
#include "fuzz_target.hpp"
#include "requests/scene_runner.hpp"

using namespace crane_demos;
using crane_fuzz::require;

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
